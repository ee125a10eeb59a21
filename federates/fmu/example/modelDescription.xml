<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="room" instantiationToken="room">
  <CoSimulation modelIdentifier="room" canGetAndSetFMUState="true" canSerializeFMUState="true"
                canHandleVariableCommunicationStepSize="true"/>
  <UnitDefinitions>
    <Unit name="W"><BaseUnit kg="1" m="2" s="-3"/></Unit>
    <Unit name="degC"><BaseUnit K="1" offset="273.15"/></Unit>
    <Unit name="W/K"><BaseUnit kg="1" m="2" s="-3" K="-1"/></Unit>
    <Unit name="J/K"><BaseUnit kg="1" m="2" s="-2" K="-1"/></Unit>
  </UnitDefinitions>
  <DefaultExperiment stepSize="60"/>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent"/>
    <Float64 name="power" valueReference="1" causality="input" unit="W" start="0"/>
    <Float64 name="temperature" valueReference="2" causality="output" unit="degC" initial="exact"
             start="10"/>
    <Float64 name="outside" valueReference="3" causality="parameter" variability="tunable"
             unit="degC" start="5"/>
    <Float64 name="loss" valueReference="4" causality="parameter" variability="fixed" unit="W/K"
             min="1e-6" start="100"/>
    <Float64 name="capacity" valueReference="5" causality="parameter" variability="fixed"
             unit="J/K" min="1e-6" start="1e5"/>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="2" dependencies=""/>
  </ModelStructure>
</fmiModelDescription>
