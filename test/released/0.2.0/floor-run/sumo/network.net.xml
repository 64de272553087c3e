<?xml version='1.0' encoding='UTF-8'?>
<net xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">
  <location netOffset="0.00,0.00" convBoundary="-75.00,-70.00,75.00,70.00" origBoundary="-75.00,-70.00,75.00,70.00" projParameter="!" />
  <edge id=":A_0" function="internal">
    <lane id=":A_0_0" index="0" speed="6.51" length="9.03" shape="-41.60,7.20 -41.95,4.75 -43.00,3.00 -44.75,1.95 -47.20,1.60" />
  </edge>
  <edge id=":A_1" function="internal">
    <lane id=":A_1_0" index="0" speed="8.33" length="14.40" shape="-41.60,7.20 -41.60,-7.20" />
  </edge>
  <edge id=":A_2" function="internal">
    <lane id=":A_2_0" index="0" speed="8.00" length="14.19" shape="-41.60,7.20 -41.05,3.35 -39.40,0.60 -36.65,-1.05 -32.80,-1.60" />
  </edge>
  <edge id=":A_3" function="internal">
    <lane id=":A_3_0" index="0" speed="6.51" length="9.03" shape="-32.80,1.60 -35.25,1.95 -37.00,3.00 -38.05,4.75 -38.40,7.20" />
  </edge>
  <edge id=":A_4" function="internal">
    <lane id=":A_4_0" index="0" speed="8.33" length="14.40" shape="-32.80,1.60 -47.20,1.60" />
  </edge>
  <edge id=":A_5" function="internal">
    <lane id=":A_5_0" index="0" speed="8.00" length="14.19" shape="-32.80,1.60 -36.65,1.05 -39.40,-0.60 -41.05,-3.35 -41.60,-7.20" />
  </edge>
  <edge id=":A_6" function="internal">
    <lane id=":A_6_0" index="0" speed="6.51" length="9.03" shape="-38.40,-7.20 -38.05,-4.75 -37.00,-3.00 -35.25,-1.95 -32.80,-1.60" />
  </edge>
  <edge id=":A_7" function="internal">
    <lane id=":A_7_0" index="0" speed="8.33" length="14.40" shape="-38.40,-7.20 -38.40,7.20" />
  </edge>
  <edge id=":A_8" function="internal">
    <lane id=":A_8_0" index="0" speed="8.00" length="14.19" shape="-38.40,-7.20 -38.95,-3.35 -40.60,-0.60 -43.35,1.05 -47.20,1.60" />
  </edge>
  <edge id=":A_9" function="internal">
    <lane id=":A_9_0" index="0" speed="6.51" length="9.03" shape="-47.20,-1.60 -44.75,-1.95 -43.00,-3.00 -41.95,-4.75 -41.60,-7.20" />
  </edge>
  <edge id=":A_10" function="internal">
    <lane id=":A_10_0" index="0" speed="8.33" length="14.40" shape="-47.20,-1.60 -32.80,-1.60" />
  </edge>
  <edge id=":A_11" function="internal">
    <lane id=":A_11_0" index="0" speed="8.00" length="14.19" shape="-47.20,-1.60 -43.35,-1.05 -40.60,0.60 -38.95,3.35 -38.40,7.20" />
  </edge>
  <edge id=":B_0" function="internal">
    <lane id=":B_0_0" index="0" speed="6.51" length="9.03" shape="38.40,7.20 38.05,4.75 37.00,3.00 35.25,1.95 32.80,1.60" />
  </edge>
  <edge id=":B_1" function="internal">
    <lane id=":B_1_0" index="0" speed="8.33" length="14.40" shape="38.40,7.20 38.40,-7.20" />
  </edge>
  <edge id=":B_2" function="internal">
    <lane id=":B_2_0" index="0" speed="8.00" length="14.19" shape="38.40,7.20 38.95,3.35 40.60,0.60 43.35,-1.05 47.20,-1.60" />
  </edge>
  <edge id=":B_3" function="internal">
    <lane id=":B_3_0" index="0" speed="6.51" length="9.03" shape="47.20,1.60 44.75,1.95 43.00,3.00 41.95,4.75 41.60,7.20" />
  </edge>
  <edge id=":B_4" function="internal">
    <lane id=":B_4_0" index="0" speed="8.33" length="14.40" shape="47.20,1.60 32.80,1.60" />
  </edge>
  <edge id=":B_5" function="internal">
    <lane id=":B_5_0" index="0" speed="8.00" length="14.19" shape="47.20,1.60 43.35,1.05 40.60,-0.60 38.95,-3.35 38.40,-7.20" />
  </edge>
  <edge id=":B_6" function="internal">
    <lane id=":B_6_0" index="0" speed="6.51" length="9.03" shape="41.60,-7.20 41.95,-4.75 43.00,-3.00 44.75,-1.95 47.20,-1.60" />
  </edge>
  <edge id=":B_7" function="internal">
    <lane id=":B_7_0" index="0" speed="8.33" length="14.40" shape="41.60,-7.20 41.60,7.20" />
  </edge>
  <edge id=":B_8" function="internal">
    <lane id=":B_8_0" index="0" speed="8.00" length="14.19" shape="41.60,-7.20 41.05,-3.35 39.40,-0.60 36.65,1.05 32.80,1.60" />
  </edge>
  <edge id=":B_9" function="internal">
    <lane id=":B_9_0" index="0" speed="6.51" length="9.03" shape="32.80,-1.60 35.25,-1.95 37.00,-3.00 38.05,-4.75 38.40,-7.20" />
  </edge>
  <edge id=":B_10" function="internal">
    <lane id=":B_10_0" index="0" speed="8.33" length="14.40" shape="32.80,-1.60 47.20,-1.60" />
  </edge>
  <edge id=":B_11" function="internal">
    <lane id=":B_11_0" index="0" speed="8.00" length="14.19" shape="32.80,-1.60 36.65,-1.05 39.40,0.60 41.05,3.35 41.60,7.20" />
  </edge>
  <edge id=":n1_0" function="internal">
    <lane id=":n1_0_0" index="0" speed="6.63" length="3.77" shape="-40.19,52.07 -40.81,51.33 -41.25,50.52 -41.51,49.63 -41.60,48.67" />
  </edge>
  <edge id=":n1_1" function="internal">
    <lane id=":n1_1_0" index="0" speed="4.20" length="1.26" shape="-38.40,48.67 -38.37,48.99 -38.28,49.29 -38.14,49.56 -37.93,49.81" />
  </edge>
  <edge id=":n2_0" function="internal">
    <lane id=":n2_0_0" index="0" speed="6.63" length="3.77" shape="-18.67,71.60 -19.63,71.51 -20.52,71.25 -21.33,70.81 -22.07,70.19" />
  </edge>
  <edge id=":n2_1" function="internal">
    <lane id=":n2_1_0" index="0" speed="4.20" length="1.26" shape="-19.81,67.93 -19.56,68.14 -19.29,68.28 -18.99,68.37 -18.67,68.40" />
  </edge>
  <edge id=":n3_0" function="internal">
    <lane id=":n3_0_0" index="0" speed="6.63" length="3.77" shape="22.07,70.19 21.33,70.81 20.52,71.25 19.63,71.51 18.67,71.60" />
  </edge>
  <edge id=":n3_1" function="internal">
    <lane id=":n3_1_0" index="0" speed="4.15" length="1.22" shape="18.67,68.40 19.81,67.93" />
  </edge>
  <edge id=":n4_0" function="internal">
    <lane id=":n4_0_0" index="0" speed="6.63" length="3.77" shape="41.60,48.67 41.51,49.63 41.25,50.52 40.81,51.33 40.19,52.07" />
  </edge>
  <edge id=":n4_1" function="internal">
    <lane id=":n4_1_0" index="0" speed="4.20" length="1.26" shape="37.93,49.81 38.14,49.56 38.28,49.29 38.37,48.99 38.40,48.67" />
  </edge>
  <edge id=":s1_0" function="internal">
    <lane id=":s1_0_0" index="0" speed="6.69" length="3.84" shape="-41.60,-48.67 -41.56,-49.80 -41.38,-50.57 -40.96,-51.25 -40.19,-52.07" />
  </edge>
  <edge id=":s1_1" function="internal">
    <lane id=":s1_1_0" index="0" speed="4.20" length="1.26" shape="-37.93,-49.81 -38.14,-49.56 -38.28,-49.29 -38.37,-48.99 -38.40,-48.67" />
  </edge>
  <edge id=":s2_0" function="internal">
    <lane id=":s2_0_0" index="0" speed="4.20" length="1.26" shape="-18.67,-68.40 -18.99,-68.37 -19.29,-68.28 -19.56,-68.14 -19.81,-67.93" />
  </edge>
  <edge id=":s2_1" function="internal">
    <lane id=":s2_1_0" index="0" speed="6.63" length="3.77" shape="-22.07,-70.19 -21.33,-70.81 -20.52,-71.25 -19.63,-71.51 -18.67,-71.60" />
  </edge>
  <edge id=":s3_0" function="internal">
    <lane id=":s3_0_0" index="0" speed="4.20" length="1.26" shape="19.81,-67.93 19.56,-68.14 19.29,-68.28 18.99,-68.37 18.67,-68.40" />
  </edge>
  <edge id=":s3_1" function="internal">
    <lane id=":s3_1_0" index="0" speed="6.63" length="3.77" shape="18.67,-71.60 19.63,-71.51 20.52,-71.25 21.33,-70.81 22.07,-70.19" />
  </edge>
  <edge id=":s4_0" function="internal">
    <lane id=":s4_0_0" index="0" speed="4.20" length="1.26" shape="38.40,-48.67 38.37,-48.99 38.28,-49.29 38.14,-49.56 37.93,-49.81" />
  </edge>
  <edge id=":s4_1" function="internal">
    <lane id=":s4_1_0" index="0" speed="6.69" length="3.84" shape="40.19,-52.07 40.96,-51.25 41.38,-50.57 41.56,-49.80 41.60,-48.67" />
  </edge>
  <edge id="A-B" from="A" to="B" priority="-1">
    <lane id="A-B_0" index="0" speed="8.33" length="65.60" shape="-32.80,-1.60 32.80,-1.60" />
  </edge>
  <edge id="A-n1" from="A" to="n1" priority="-1">
    <lane id="A-n1_0" index="0" speed="8.33" length="41.47" shape="-38.40,7.20 -38.40,48.67" />
  </edge>
  <edge id="A-s1" from="A" to="s1" priority="-1">
    <lane id="A-s1_0" index="0" speed="8.33" length="41.47" shape="-41.60,-7.20 -41.60,-48.67" />
  </edge>
  <edge id="A-west" from="A" to="west" priority="-1">
    <lane id="A-west_0" index="0" speed="8.33" length="27.80" shape="-47.20,1.60 -75.00,1.60" />
  </edge>
  <edge id="B-A" from="B" to="A" priority="-1">
    <lane id="B-A_0" index="0" speed="8.33" length="65.60" shape="32.80,1.60 -32.80,1.60" />
  </edge>
  <edge id="B-east" from="B" to="east" priority="-1">
    <lane id="B-east_0" index="0" speed="8.33" length="27.80" shape="47.20,-1.60 75.00,-1.60" />
  </edge>
  <edge id="B-n4" from="B" to="n4" priority="-1">
    <lane id="B-n4_0" index="0" speed="8.33" length="41.47" shape="41.60,7.20 41.60,48.67" />
  </edge>
  <edge id="B-s4" from="B" to="s4" priority="-1">
    <lane id="B-s4_0" index="0" speed="8.33" length="41.47" shape="38.40,-7.20 38.40,-48.67" />
  </edge>
  <edge id="east-B" from="east" to="B" priority="-1">
    <lane id="east-B_0" index="0" speed="8.33" length="27.80" shape="75.00,1.60 47.20,1.60" />
  </edge>
  <edge id="n1-A" from="n1" to="A" priority="-1">
    <lane id="n1-A_0" index="0" speed="8.33" length="41.47" shape="-41.60,48.67 -41.60,7.20" />
  </edge>
  <edge id="n1-n2" from="n1" to="n2" priority="-1">
    <lane id="n1-n2_0" index="0" speed="8.33" length="25.63" shape="-37.93,49.81 -19.81,67.93" />
  </edge>
  <edge id="n2-n1" from="n2" to="n1" priority="-1">
    <lane id="n2-n1_0" index="0" speed="8.33" length="25.63" shape="-22.07,70.19 -40.19,52.07" />
  </edge>
  <edge id="n2-n3" from="n2" to="n3" priority="-1">
    <lane id="n2-n3_0" index="0" speed="8.33" length="37.35" shape="-18.67,68.40 18.67,68.40" />
  </edge>
  <edge id="n3-n2" from="n3" to="n2" priority="-1">
    <lane id="n3-n2_0" index="0" speed="8.33" length="37.35" shape="18.67,71.60 -18.67,71.60" />
  </edge>
  <edge id="n3-n4" from="n3" to="n4" priority="-1">
    <lane id="n3-n4_0" index="0" speed="8.33" length="25.63" shape="19.81,67.93 37.93,49.81" />
  </edge>
  <edge id="n4-B" from="n4" to="B" priority="-1">
    <lane id="n4-B_0" index="0" speed="8.33" length="41.47" shape="38.40,48.67 38.40,7.20" />
  </edge>
  <edge id="n4-n3" from="n4" to="n3" priority="-1">
    <lane id="n4-n3_0" index="0" speed="8.33" length="25.63" shape="40.19,52.07 22.07,70.19" />
  </edge>
  <edge id="s1-A" from="s1" to="A" priority="-1">
    <lane id="s1-A_0" index="0" speed="8.33" length="41.47" shape="-38.40,-48.67 -38.40,-7.20" />
  </edge>
  <edge id="s1-s2" from="s1" to="s2" priority="-1">
    <lane id="s1-s2_0" index="0" speed="8.33" length="25.63" shape="-40.19,-52.07 -22.07,-70.19" />
  </edge>
  <edge id="s2-s1" from="s2" to="s1" priority="-1">
    <lane id="s2-s1_0" index="0" speed="8.33" length="25.63" shape="-19.81,-67.93 -37.93,-49.81" />
  </edge>
  <edge id="s2-s3" from="s2" to="s3" priority="-1">
    <lane id="s2-s3_0" index="0" speed="8.33" length="37.35" shape="-18.67,-71.60 18.67,-71.60" />
  </edge>
  <edge id="s3-s2" from="s3" to="s2" priority="-1">
    <lane id="s3-s2_0" index="0" speed="8.33" length="37.35" shape="18.67,-68.40 -18.67,-68.40" />
  </edge>
  <edge id="s3-s4" from="s3" to="s4" priority="-1">
    <lane id="s3-s4_0" index="0" speed="8.33" length="25.63" shape="22.07,-70.19 40.19,-52.07" />
  </edge>
  <edge id="s4-B" from="s4" to="B" priority="-1">
    <lane id="s4-B_0" index="0" speed="8.33" length="41.47" shape="41.60,-48.67 41.60,-7.20" />
  </edge>
  <edge id="s4-s3" from="s4" to="s3" priority="-1">
    <lane id="s4-s3_0" index="0" speed="8.33" length="25.63" shape="37.93,-49.81 19.81,-67.93" />
  </edge>
  <edge id="west-A" from="west" to="A" priority="-1">
    <lane id="west-A_0" index="0" speed="8.33" length="27.80" shape="-75.00,-1.60 -47.20,-1.60" />
  </edge>
  <tlLogic id="A" type="static" programID="0" offset="0">
    <phase duration="11.0" state="GGGrrrrrrrrr" />
    <phase duration="3.0" state="yyyrrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
    <phase duration="11.0" state="rrrGGGrrrrrr" />
    <phase duration="3.0" state="rrryyyrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
    <phase duration="11.0" state="rrrrrrGGGrrr" />
    <phase duration="3.0" state="rrrrrryyyrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
    <phase duration="11.0" state="rrrrrrrrrGGG" />
    <phase duration="3.0" state="rrrrrrrrryyy" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
  </tlLogic>
  <tlLogic id="B" type="static" programID="0" offset="0">
    <phase duration="11.0" state="GGGrrrrrrrrr" />
    <phase duration="3.0" state="yyyrrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
    <phase duration="11.0" state="rrrGGGrrrrrr" />
    <phase duration="3.0" state="rrryyyrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
    <phase duration="11.0" state="rrrrrrGGGrrr" />
    <phase duration="3.0" state="rrrrrryyyrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
    <phase duration="11.0" state="rrrrrrrrrGGG" />
    <phase duration="3.0" state="rrrrrrrrryyy" />
    <phase duration="1.0" state="rrrrrrrrrrrr" />
  </tlLogic>
  <junction id="A" type="traffic_light" x="-40.00" y="0.00" incLanes="n1-A_0 B-A_0 s1-A_0 west-A_0" intLanes=":A_0_0 :A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_5_0 :A_6_0 :A_7_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0" shape="-43.20,7.20 -36.80,7.20 -36.36,4.98 -35.80,4.20 -35.02,3.64 -34.02,3.31 -32.80,3.20 -32.80,-3.20 -35.02,-3.64 -35.80,-4.20 -36.36,-4.98 -36.69,-5.98 -36.80,-7.20 -43.20,-7.20 -43.64,-4.98 -44.20,-4.20 -44.98,-3.64 -45.98,-3.31 -47.20,-3.20 -47.20,3.20 -44.98,3.64 -44.20,4.20 -43.64,4.98 -43.31,5.98">
    <request index="0" response="000000000000" foes="000100010000" cont="0" />
    <request index="1" response="000000000000" foes="111100110000" cont="0" />
    <request index="2" response="000111000000" foes="110111110000" cont="0" />
    <request index="3" response="000010000000" foes="100010000000" cont="0" />
    <request index="4" response="000110000111" foes="100110000111" cont="0" />
    <request index="5" response="111110000110" foes="111110000110" cont="0" />
    <request index="6" response="000000000000" foes="010000000100" cont="0" />
    <request index="7" response="000000000000" foes="110000111100" cont="0" />
    <request index="8" response="000000000011" foes="110000110111" cont="0" />
    <request index="9" response="000000000010" foes="000000100010" cont="0" />
    <request index="10" response="000111000110" foes="000111100110" cont="0" />
    <request index="11" response="000110011110" foes="000110111110" cont="0" />
  </junction>
  <junction id="B" type="traffic_light" x="40.00" y="0.00" incLanes="n4-B_0 east-B_0 s4-B_0 A-B_0" intLanes=":B_0_0 :B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_5_0 :B_6_0 :B_7_0 :B_8_0 :B_9_0 :B_10_0 :B_11_0" shape="36.80,7.20 43.20,7.20 43.64,4.98 44.20,4.20 44.98,3.64 45.98,3.31 47.20,3.20 47.20,-3.20 44.98,-3.64 44.20,-4.20 43.64,-4.98 43.31,-5.98 43.20,-7.20 36.80,-7.20 36.36,-4.98 35.80,-4.20 35.02,-3.64 34.02,-3.31 32.80,-3.20 32.80,3.20 35.02,3.64 35.80,4.20 36.36,4.98 36.69,5.98">
    <request index="0" response="000000000000" foes="000100010000" cont="0" />
    <request index="1" response="000000000000" foes="111100110000" cont="0" />
    <request index="2" response="000111000000" foes="110111110000" cont="0" />
    <request index="3" response="000010000000" foes="100010000000" cont="0" />
    <request index="4" response="000110000111" foes="100110000111" cont="0" />
    <request index="5" response="011110000110" foes="111110000110" cont="0" />
    <request index="6" response="000000000000" foes="010000000100" cont="0" />
    <request index="7" response="000000000000" foes="110000111100" cont="0" />
    <request index="8" response="000000000011" foes="110000110111" cont="0" />
    <request index="9" response="000000000010" foes="000000100010" cont="0" />
    <request index="10" response="000111000110" foes="000111100110" cont="0" />
    <request index="11" response="000110111110" foes="000110111110" cont="0" />
  </junction>
  <junction id="east" type="dead_end" x="75.00" y="0.00" incLanes="B-east_0" intLanes="" shape="75.00,0.00 75.00,-3.20 75.00,0.00" />
  <junction id="n1" type="priority" x="-40.00" y="50.00" incLanes="n2-n1_0 A-n1_0" intLanes=":n1_0_0 :n1_1_0" shape="-41.33,53.20 -36.80,48.67 -43.20,48.67 -42.99,50.36 -42.73,51.13 -42.37,51.86 -41.90,52.55">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="n2" type="priority" x="-20.00" y="70.00" incLanes="n3-n2_0 n1-n2_0" intLanes=":n2_0_0 :n2_1_0" shape="-18.67,73.20 -18.67,66.80 -23.20,71.33 -21.86,72.37 -21.13,72.73 -20.36,72.99 -19.54,73.15">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="n3" type="priority" x="20.00" y="70.00" incLanes="n4-n3_0 n2-n3_0" intLanes=":n3_0_0 :n3_1_0" shape="23.20,71.33 18.67,66.80 18.67,73.20 20.36,72.99 21.13,72.73 21.86,72.37 22.55,71.90">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="n4" type="priority" x="40.00" y="50.00" incLanes="B-n4_0 n3-n4_0" intLanes=":n4_0_0 :n4_1_0" shape="43.20,48.67 36.80,48.67 41.33,53.20 42.58,51.80 42.91,51.21 43.10,50.55 43.18,49.74">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="s1" type="priority" x="-40.00" y="-50.00" incLanes="A-s1_0 s2-s1_0" intLanes=":s1_0_0 :s1_1_0" shape="-43.20,-48.67 -36.80,-48.67 -41.33,-53.20 -42.37,-51.86 -42.73,-51.13 -42.99,-50.36 -43.15,-49.54">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="s2" type="priority" x="-20.00" y="-70.00" incLanes="s3-s2_0 s1-s2_0" intLanes=":s2_0_0 :s2_1_0" shape="-18.67,-66.80 -18.67,-73.20 -20.36,-72.99 -21.13,-72.73 -21.86,-72.37 -22.55,-71.90 -23.20,-71.33">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="s3" type="priority" x="20.00" y="-70.00" incLanes="s4-s3_0 s2-s3_0" intLanes=":s3_0_0 :s3_1_0" shape="18.67,-66.80 23.20,-71.33 21.86,-72.37 21.13,-72.73 20.36,-72.99 19.54,-73.15 18.67,-73.20">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="s4" type="priority" x="40.00" y="-50.00" incLanes="B-s4_0 s3-s4_0" intLanes=":s4_0_0 :s4_1_0" shape="36.80,-48.67 43.20,-48.67 42.99,-50.36 42.73,-51.13 42.37,-51.86 41.90,-52.55 41.33,-53.20">
    <request index="0" response="00" foes="00" cont="0" />
    <request index="1" response="00" foes="00" cont="0" />
  </junction>
  <junction id="west" type="dead_end" x="-75.00" y="0.00" incLanes="A-west_0" intLanes="" shape="-75.00,0.00 -75.00,3.20 -75.00,0.00" />
  <connection from="A-B" to="B-s4" fromLane="0" toLane="0" via=":B_9_0" tl="B" linkIndex="9" dir="r" state="o" />
  <connection from="A-B" to="B-east" fromLane="0" toLane="0" via=":B_10_0" tl="B" linkIndex="10" dir="s" state="o" />
  <connection from="A-B" to="B-n4" fromLane="0" toLane="0" via=":B_11_0" tl="B" linkIndex="11" dir="l" state="o" />
  <connection from="A-n1" to="n1-n2" fromLane="0" toLane="0" via=":n1_1_0" dir="r" state="M" />
  <connection from="A-s1" to="s1-s2" fromLane="0" toLane="0" via=":s1_0_0" dir="l" state="M" />
  <connection from="B-A" to="A-n1" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="o" />
  <connection from="B-A" to="A-west" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="o" />
  <connection from="B-A" to="A-s1" fromLane="0" toLane="0" via=":A_5_0" tl="A" linkIndex="5" dir="l" state="o" />
  <connection from="B-n4" to="n4-n3" fromLane="0" toLane="0" via=":n4_0_0" dir="l" state="M" />
  <connection from="B-s4" to="s4-s3" fromLane="0" toLane="0" via=":s4_0_0" dir="r" state="M" />
  <connection from="east-B" to="B-n4" fromLane="0" toLane="0" via=":B_3_0" tl="B" linkIndex="3" dir="r" state="o" />
  <connection from="east-B" to="B-A" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="s" state="o" />
  <connection from="east-B" to="B-s4" fromLane="0" toLane="0" via=":B_5_0" tl="B" linkIndex="5" dir="l" state="o" />
  <connection from="n1-A" to="A-west" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="O" />
  <connection from="n1-A" to="A-s1" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="O" />
  <connection from="n1-A" to="A-B" fromLane="0" toLane="0" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="o" />
  <connection from="n1-n2" to="n2-n3" fromLane="0" toLane="0" via=":n2_1_0" dir="r" state="M" />
  <connection from="n2-n1" to="n1-A" fromLane="0" toLane="0" via=":n1_0_0" dir="l" state="M" />
  <connection from="n2-n3" to="n3-n4" fromLane="0" toLane="0" via=":n3_1_0" dir="r" state="M" />
  <connection from="n3-n2" to="n2-n1" fromLane="0" toLane="0" via=":n2_0_0" dir="l" state="M" />
  <connection from="n3-n4" to="n4-B" fromLane="0" toLane="0" via=":n4_1_0" dir="r" state="M" />
  <connection from="n4-B" to="B-A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="O" />
  <connection from="n4-B" to="B-s4" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="O" />
  <connection from="n4-B" to="B-east" fromLane="0" toLane="0" via=":B_2_0" tl="B" linkIndex="2" dir="l" state="o" />
  <connection from="n4-n3" to="n3-n2" fromLane="0" toLane="0" via=":n3_0_0" dir="l" state="M" />
  <connection from="s1-A" to="A-B" fromLane="0" toLane="0" via=":A_6_0" tl="A" linkIndex="6" dir="r" state="O" />
  <connection from="s1-A" to="A-n1" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="7" dir="s" state="O" />
  <connection from="s1-A" to="A-west" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="l" state="o" />
  <connection from="s1-s2" to="s2-s3" fromLane="0" toLane="0" via=":s2_1_0" dir="l" state="M" />
  <connection from="s2-s1" to="s1-A" fromLane="0" toLane="0" via=":s1_1_0" dir="r" state="M" />
  <connection from="s2-s3" to="s3-s4" fromLane="0" toLane="0" via=":s3_1_0" dir="l" state="M" />
  <connection from="s3-s2" to="s2-s1" fromLane="0" toLane="0" via=":s2_0_0" dir="r" state="M" />
  <connection from="s3-s4" to="s4-B" fromLane="0" toLane="0" via=":s4_1_0" dir="l" state="M" />
  <connection from="s4-B" to="B-east" fromLane="0" toLane="0" via=":B_6_0" tl="B" linkIndex="6" dir="r" state="O" />
  <connection from="s4-B" to="B-n4" fromLane="0" toLane="0" via=":B_7_0" tl="B" linkIndex="7" dir="s" state="O" />
  <connection from="s4-B" to="B-A" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="l" state="o" />
  <connection from="s4-s3" to="s3-s2" fromLane="0" toLane="0" via=":s3_0_0" dir="r" state="M" />
  <connection from="west-A" to="A-s1" fromLane="0" toLane="0" via=":A_9_0" tl="A" linkIndex="9" dir="r" state="o" />
  <connection from="west-A" to="A-B" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="s" state="o" />
  <connection from="west-A" to="A-n1" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="11" dir="l" state="o" />
  <connection from=":A_0" to="A-west" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_1" to="A-s1" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_2" to="A-B" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":A_3" to="A-n1" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_4" to="A-west" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_5" to="A-s1" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":A_6" to="A-B" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_7" to="A-n1" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_8" to="A-west" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":A_9" to="A-s1" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_10" to="A-B" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_11" to="A-n1" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":B_0" to="B-A" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_1" to="B-s4" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_2" to="B-east" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":B_3" to="B-n4" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_4" to="B-A" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_5" to="B-s4" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":B_6" to="B-east" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_7" to="B-n4" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_8" to="B-A" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":B_9" to="B-s4" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_10" to="B-east" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_11" to="B-n4" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":n1_0" to="n1-A" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":n1_1" to="n1-n2" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":n2_0" to="n2-n1" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":n2_1" to="n2-n3" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":n3_0" to="n3-n2" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":n3_1" to="n3-n4" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":n4_0" to="n4-n3" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":n4_1" to="n4-B" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":s1_0" to="s1-s2" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":s1_1" to="s1-A" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":s2_0" to="s2-s1" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":s2_1" to="s2-s3" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":s3_0" to="s3-s2" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":s3_1" to="s3-s4" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":s4_0" to="s4-s3" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":s4_1" to="s4-B" fromLane="0" toLane="0" dir="l" state="M" />
</net>