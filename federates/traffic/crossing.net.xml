<?xml version="1.0" encoding="UTF-8"?>
<!-- Two one-way roads that cross at a light: from west to east, and from south to north. -->
<net version="1.9">
  <location netOffset="0,0" convBoundary="0,0,400,400" origBoundary="0,0,400,400" projParameter="!"/>

  <edge id="west" from="w" to="centre">
    <lane id="west_0" index="0" speed="13.89" length="200" shape="0,200 200,200"/>
  </edge>
  <edge id="east" from="centre" to="e">
    <lane id="east_0" index="0" speed="13.89" length="200" shape="200,200 400,200"/>
  </edge>
  <edge id="south" from="s" to="centre">
    <lane id="south_0" index="0" speed="13.89" length="200" shape="200,0 200,200"/>
  </edge>
  <edge id="north" from="centre" to="n">
    <lane id="north_0" index="0" speed="13.89" length="200" shape="200,200 200,400"/>
  </edge>

  <tlLogic id="centre" type="static" programID="fixed" offset="0">
    <phase duration="30" state="Gr"/>
    <phase duration="3" state="yr"/>
    <phase duration="30" state="rG"/>
    <phase duration="3" state="ry"/>
  </tlLogic>

  <junction id="centre" type="traffic_light" x="200" y="200" incLanes="west_0 south_0" intLanes=""
            shape="198,198 202,198 202,202 198,202">
    <request index="0" response="10" foes="10"/>
    <request index="1" response="00" foes="01"/>
  </junction>
  <junction id="w" type="dead_end" x="0" y="200" incLanes="" intLanes="" shape="0,198 0,202"/>
  <junction id="e" type="dead_end" x="400" y="200" incLanes="east_0" intLanes="" shape="400,198 400,202"/>
  <junction id="s" type="dead_end" x="200" y="0" incLanes="" intLanes="" shape="198,0 202,0"/>
  <junction id="n" type="dead_end" x="200" y="400" incLanes="north_0" intLanes="" shape="198,400 202,400"/>

  <connection from="west" to="east" fromLane="0" toLane="0" tl="centre" linkIndex="0" dir="s" state="o"/>
  <connection from="south" to="north" fromLane="0" toLane="0" tl="centre" linkIndex="1" dir="s" state="O"/>
</net>
