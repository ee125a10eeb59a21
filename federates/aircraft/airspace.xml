<?xml version="1.0" encoding="UTF-8"?>
<!-- What this example adds to the RPR FOM. No attribute of that has a dimension, and a module cannot
     give it one, so a subclass of Aircraft has the attribute that radars see through regions. -->
<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
  <modelIdentification>
    <name>Airspace</name>
    <type>FOM</type>
  </modelIdentification>
  <objects>
    <objectClass>
      <name>HLAobjectRoot</name>
      <objectClass>
        <name>BaseEntity</name>
        <objectClass>
          <name>PhysicalEntity</name>
          <objectClass>
            <name>Platform</name>
            <objectClass>
              <name>Aircraft</name>
              <objectClass>
                <name>Flight</name>
                <attribute>
                  <name>Squawk</name><dataType>Whole</dataType>
                  <dimensions><dimension>Easting</dimension><dimension>Northing</dimension></dimensions>
                  <transportation>HLAreliable</transportation><order>TimeStamp</order>
                </attribute>
                <attribute>
                  <name>Sector</name><dataType>Whole</dataType>
                  <transportation>HLAreliable</transportation><order>TimeStamp</order>
                </attribute>
              </objectClass>
            </objectClass>
          </objectClass>
        </objectClass>
      </objectClass>
      <objectClass>
        <name>RadarSite</name>
        <attribute>
          <name>Plots</name><dataType>Whole</dataType>
          <transportation>HLAreliable</transportation><order>TimeStamp</order>
        </attribute>
      </objectClass>
    </objectClass>
  </objects>
  <dimensions>
    <dimension>
      <name>Easting</name><dataType>Whole</dataType><upperBound>1000</upperBound>
      <normalization>whole kilometres</normalization><value>Excluded</value>
    </dimension>
    <dimension>
      <name>Northing</name><dataType>Whole</dataType><upperBound>1000</upperBound>
      <normalization>whole kilometres</normalization><value>Excluded</value>
    </dimension>
  </dimensions>
  <dataTypes>
    <simpleDataTypes>
      <simpleData>
        <name>Whole</name><representation>HLAinteger32BE</representation><units>NA</units>
      </simpleData>
    </simpleDataTypes>
  </dataTypes>
</objectModel>
