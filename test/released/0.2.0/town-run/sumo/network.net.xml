<?xml version='1.0' encoding='UTF-8'?>
<net xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">
  <location netOffset="0.00,0.00" convBoundary="-150.00,-150.00,150.00,150.00" origBoundary="-150.00,-150.00,150.00,150.00" projParameter="!" />
  <edge id=":centre_0" function="internal">
    <lane id=":centre_0_0" index="0" speed="6.51" length="9.03" shape="-1.60,10.40 -1.95,7.95 -3.00,6.20 -4.75,5.15 -7.20,4.80" />
  </edge>
  <edge id=":centre_1" function="internal">
    <lane id=":centre_1_0" index="0" speed="13.89" length="20.80" shape="-1.60,10.40 -1.60,-10.40" />
  </edge>
  <edge id=":centre_2" function="internal">
    <lane id=":centre_2_0" index="0" speed="8.67" length="16.85" shape="-1.60,10.40 -1.05,5.15 0.60,1.40 3.35,-0.85 7.20,-1.60" />
  </edge>
  <edge id=":centre_3" function="internal">
    <lane id=":centre_3_0" index="0" speed="6.51" length="9.03" shape="7.20,4.80 4.75,5.15 3.00,6.20 1.95,7.95 1.60,10.40" />
  </edge>
  <edge id=":centre_4" function="internal">
    <lane id=":centre_4_0" index="0" speed="16.00" length="14.40" shape="7.20,4.80 -7.20,4.80" />
    <lane id=":centre_4_1" index="1" speed="16.00" length="14.40" shape="7.20,1.60 -7.20,1.60" />
  </edge>
  <edge id=":centre_6" function="internal">
    <lane id=":centre_6_0" index="0" speed="8.67" length="16.85" shape="7.20,1.60 3.35,0.85 0.60,-1.40 -1.05,-5.15 -1.60,-10.40" />
  </edge>
  <edge id=":centre_7" function="internal">
    <lane id=":centre_7_0" index="0" speed="6.51" length="9.03" shape="1.60,-10.40 1.95,-7.95 3.00,-6.20 4.75,-5.15 7.20,-4.80" />
  </edge>
  <edge id=":centre_8" function="internal">
    <lane id=":centre_8_0" index="0" speed="13.89" length="20.80" shape="1.60,-10.40 1.60,10.40" />
  </edge>
  <edge id=":centre_9" function="internal">
    <lane id=":centre_9_0" index="0" speed="8.67" length="16.85" shape="1.60,-10.40 1.05,-5.15 -0.60,-1.40 -3.35,0.85 -7.20,1.60" />
  </edge>
  <edge id=":centre_10" function="internal">
    <lane id=":centre_10_0" index="0" speed="6.51" length="9.03" shape="-7.20,-4.80 -4.75,-5.15 -3.00,-6.20 -1.95,-7.95 -1.60,-10.40" />
  </edge>
  <edge id=":centre_11" function="internal">
    <lane id=":centre_11_0" index="0" speed="16.00" length="14.40" shape="-7.20,-4.80 7.20,-4.80" />
    <lane id=":centre_11_1" index="1" speed="16.00" length="14.40" shape="-7.20,-1.60 7.20,-1.60" />
  </edge>
  <edge id=":centre_13" function="internal">
    <lane id=":centre_13_0" index="0" speed="8.67" length="16.85" shape="-7.20,-1.60 -3.35,-0.85 -0.60,1.40 1.05,5.15 1.60,10.40" />
  </edge>
  <edge id="centre-east" from="centre" to="east" priority="-1">
    <lane id="centre-east_0" index="0" speed="16.00" length="142.80" shape="7.20,-4.80 150.00,-4.80" />
    <lane id="centre-east_1" index="1" speed="16.00" length="142.80" shape="7.20,-1.60 150.00,-1.60" />
  </edge>
  <edge id="centre-north" from="centre" to="north" priority="-1">
    <lane id="centre-north_0" index="0" speed="13.89" length="139.60" shape="1.60,10.40 1.60,150.00" />
  </edge>
  <edge id="centre-south" from="centre" to="south" priority="-1">
    <lane id="centre-south_0" index="0" speed="13.89" length="139.60" shape="-1.60,-10.40 -1.60,-150.00" />
  </edge>
  <edge id="centre-west" from="centre" to="west" priority="-1">
    <lane id="centre-west_0" index="0" speed="16.00" length="142.80" shape="-7.20,4.80 -150.00,4.80" />
    <lane id="centre-west_1" index="1" speed="16.00" length="142.80" shape="-7.20,1.60 -150.00,1.60" />
  </edge>
  <edge id="east-centre" from="east" to="centre" priority="-1">
    <lane id="east-centre_0" index="0" speed="16.00" length="142.80" shape="150.00,4.80 7.20,4.80" />
    <lane id="east-centre_1" index="1" speed="16.00" length="142.80" shape="150.00,1.60 7.20,1.60" />
  </edge>
  <edge id="north-centre" from="north" to="centre" priority="-1">
    <lane id="north-centre_0" index="0" speed="13.89" length="139.60" shape="-1.60,150.00 -1.60,10.40" />
  </edge>
  <edge id="south-centre" from="south" to="centre" priority="-1">
    <lane id="south-centre_0" index="0" speed="13.89" length="139.60" shape="1.60,-150.00 1.60,-10.40" />
  </edge>
  <edge id="west-centre" from="west" to="centre" priority="-1">
    <lane id="west-centre_0" index="0" speed="16.00" length="142.80" shape="-150.00,-4.80 -7.20,-4.80" />
    <lane id="west-centre_1" index="1" speed="16.00" length="142.80" shape="-150.00,-1.60 -7.20,-1.60" />
  </edge>
  <tlLogic id="centre" type="static" programID="0" offset="0">
    <phase duration="18.5" state="GGGrrrrrrrrrrr" />
    <phase duration="3.0" state="yyyrrrrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrGGGGrrrrrrr" />
    <phase duration="3.0" state="rrryyyyrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrrrrGGGrrrr" />
    <phase duration="3.0" state="rrrrrrryyyrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrrrrrrrGGGG" />
    <phase duration="3.0" state="rrrrrrrrrryyyy" />
    <phase duration="1.0" state="rrrrrrrrrrrrrr" />
  </tlLogic>
  <junction id="centre" type="traffic_light" x="0.00" y="0.00" incLanes="north-centre_0 east-centre_0 east-centre_1 south-centre_0 west-centre_0 west-centre_1" intLanes=":centre_0_0 :centre_1_0 :centre_2_0 :centre_3_0 :centre_4_0 :centre_4_1 :centre_6_0 :centre_7_0 :centre_8_0 :centre_9_0 :centre_10_0 :centre_11_0 :centre_11_1 :centre_13_0" shape="-3.20,10.40 3.20,10.40 3.64,8.18 4.20,7.40 4.98,6.84 5.98,6.51 7.20,6.40 7.20,-6.40 4.98,-6.84 4.20,-7.40 3.64,-8.18 3.31,-9.18 3.20,-10.40 -3.20,-10.40 -3.64,-8.18 -4.20,-7.40 -4.98,-6.84 -5.98,-6.51 -7.20,-6.40 -7.20,6.40 -4.98,6.84 -4.20,7.40 -3.64,8.18 -3.31,9.18">
    <request index="0" response="00000000110000" foes="00000000110000" cont="0" />
    <request index="1" response="11110001110000" foes="11111001110000" cont="0" />
    <request index="2" response="11100101110000" foes="11100101110000" cont="0" />
    <request index="3" response="00000000000000" foes="10000100000000" cont="0" />
    <request index="4" response="00000000000000" foes="10001100000111" cont="0" />
    <request index="5" response="00000000000000" foes="10001100000111" cont="0" />
    <request index="6" response="01110000000000" foes="01111100000110" cont="0" />
    <request index="7" response="01100000000000" foes="01100000000000" cont="0" />
    <request index="8" response="11100001111000" foes="11100001111100" cont="0" />
    <request index="9" response="11100001110010" foes="11100001110010" cont="0" />
    <request index="10" response="00000000000000" foes="00000001000010" cont="0" />
    <request index="11" response="00000000000000" foes="00001111000110" cont="0" />
    <request index="12" response="00000000000000" foes="00001111000110" cont="0" />
    <request index="13" response="00000000111000" foes="00001100111110" cont="0" />
  </junction>
  <junction id="east" type="dead_end" x="150.00" y="0.00" incLanes="centre-east_0 centre-east_1" intLanes="" shape="150.00,0.00 150.00,-6.40 150.00,0.00" />
  <junction id="north" type="dead_end" x="0.00" y="150.00" incLanes="centre-north_0" intLanes="" shape="0.00,150.00 3.20,150.00 0.00,150.00" />
  <junction id="south" type="dead_end" x="0.00" y="-150.00" incLanes="centre-south_0" intLanes="" shape="0.00,-150.00 -3.20,-150.00 0.00,-150.00" />
  <junction id="west" type="dead_end" x="-150.00" y="0.00" incLanes="centre-west_0 centre-west_1" intLanes="" shape="-150.00,0.00 -150.00,6.40 -150.00,0.00" />
  <connection from="east-centre" to="centre-north" fromLane="0" toLane="0" via=":centre_3_0" tl="centre" linkIndex="3" dir="r" state="O" />
  <connection from="east-centre" to="centre-west" fromLane="0" toLane="0" via=":centre_4_0" tl="centre" linkIndex="4" dir="s" state="O" />
  <connection from="east-centre" to="centre-west" fromLane="1" toLane="1" via=":centre_4_1" tl="centre" linkIndex="5" dir="s" state="O" />
  <connection from="east-centre" to="centre-south" fromLane="1" toLane="0" via=":centre_6_0" tl="centre" linkIndex="6" dir="l" state="o" />
  <connection from="north-centre" to="centre-west" fromLane="0" toLane="0" via=":centre_0_0" tl="centre" linkIndex="0" dir="r" state="o" />
  <connection from="north-centre" to="centre-south" fromLane="0" toLane="0" via=":centre_1_0" tl="centre" linkIndex="1" dir="s" state="o" />
  <connection from="north-centre" to="centre-east" fromLane="0" toLane="1" via=":centre_2_0" tl="centre" linkIndex="2" dir="l" state="o" />
  <connection from="south-centre" to="centre-east" fromLane="0" toLane="0" via=":centre_7_0" tl="centre" linkIndex="7" dir="r" state="o" />
  <connection from="south-centre" to="centre-north" fromLane="0" toLane="0" via=":centre_8_0" tl="centre" linkIndex="8" dir="s" state="o" />
  <connection from="south-centre" to="centre-west" fromLane="0" toLane="1" via=":centre_9_0" tl="centre" linkIndex="9" dir="l" state="o" />
  <connection from="west-centre" to="centre-south" fromLane="0" toLane="0" via=":centre_10_0" tl="centre" linkIndex="10" dir="r" state="O" />
  <connection from="west-centre" to="centre-east" fromLane="0" toLane="0" via=":centre_11_0" tl="centre" linkIndex="11" dir="s" state="O" />
  <connection from="west-centre" to="centre-east" fromLane="1" toLane="1" via=":centre_11_1" tl="centre" linkIndex="12" dir="s" state="O" />
  <connection from="west-centre" to="centre-north" fromLane="1" toLane="0" via=":centre_13_0" tl="centre" linkIndex="13" dir="l" state="o" />
  <connection from=":centre_0" to="centre-west" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":centre_1" to="centre-south" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":centre_2" to="centre-east" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":centre_3" to="centre-north" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":centre_4" to="centre-west" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":centre_4" to="centre-west" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":centre_6" to="centre-south" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":centre_7" to="centre-east" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":centre_8" to="centre-north" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":centre_9" to="centre-west" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":centre_10" to="centre-south" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":centre_11" to="centre-east" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":centre_11" to="centre-east" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":centre_13" to="centre-north" fromLane="0" toLane="0" dir="l" state="M" />
</net>