<?xml version='1.0' encoding='UTF-8'?>
<net xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">
  <location netOffset="0.00,0.00" convBoundary="-250.00,-250.00,650.00,250.00" origBoundary="-250.00,-250.00,650.00,250.00" projParameter="!" />
  <edge id=":A_0" function="internal">
    <lane id=":A_0_0" index="0" speed="6.51" length="9.03" shape="-4.80,10.40 -5.15,7.95 -6.20,6.20 -7.95,5.15 -10.40,4.80" />
  </edge>
  <edge id=":A_1" function="internal">
    <lane id=":A_1_0" index="0" speed="13.89" length="34.14" shape="-4.80,10.40 -3.67,3.92 -0.30,-2.89 5.33,-10.04 13.21,-17.52" />
    <lane id=":A_1_1" index="1" speed="13.89" length="31.38" shape="-1.60,10.40 -0.55,4.63 2.62,-1.54 7.89,-8.11 15.28,-15.09" />
  </edge>
  <edge id=":A_3" function="internal">
    <lane id=":A_3_0" index="0" speed="11.20" length="28.79" shape="-1.60,10.40 -0.16,5.15 4.15,1.40 11.34,-0.85 21.41,-1.60" />
  </edge>
  <edge id=":A_4" function="internal">
    <lane id=":A_4_0" index="0" speed="9.13" length="18.81" shape="21.41,4.80 14.14,5.15 8.95,6.20 5.84,7.95 4.80,10.40" />
  </edge>
  <edge id=":A_5" function="internal">
    <lane id=":A_5_0" index="0" speed="13.89" length="31.81" shape="21.41,4.80 -10.40,4.80" />
    <lane id=":A_5_1" index="1" speed="13.89" length="31.81" shape="21.41,1.60 -10.40,1.60" />
  </edge>
  <edge id=":A_7" function="internal">
    <lane id=":A_7_0" index="0" speed="8.02" length="23.71" shape="21.41,1.60 15.23,-0.11 11.82,-4.34 11.67,-9.78 15.28,-15.09" />
  </edge>
  <edge id=":A_8" function="internal">
    <lane id=":A_8_0" index="0" speed="5.46" length="10.03" shape="19.42,-10.21 17.16,-7.84 16.74,-6.15 18.15,-5.14 21.41,-4.80" />
  </edge>
  <edge id=":A_9" function="internal">
    <lane id=":A_9_0" index="0" speed="13.89" length="27.63" shape="19.42,-10.21 11.63,-3.24 6.06,2.52 2.71,7.06 1.60,10.40" />
  </edge>
  <edge id=":A_10" function="internal">
    <lane id=":A_10_0" index="0" speed="13.89" length="32.84" shape="19.42,-10.21 12.95,-5.13 5.40,-0.28 -2.59,3.37 -10.40,4.80" />
    <lane id=":A_10_1" index="1" speed="13.89" length="32.84" shape="17.35,-12.65 11.21,-7.69 4.37,-3.10 -2.92,0.28 -10.40,1.60" />
  </edge>
  <edge id=":A_12" function="internal">
    <lane id=":A_12_0" index="0" speed="13.89" length="27.46" shape="-10.40,-4.80 -3.56,-5.88 2.30,-8.73 7.71,-12.80 13.21,-17.52" />
  </edge>
  <edge id=":A_13" function="internal">
    <lane id=":A_13_0" index="0" speed="13.89" length="31.81" shape="-10.40,-4.80 21.41,-4.80" />
    <lane id=":A_13_1" index="1" speed="13.89" length="31.81" shape="-10.40,-1.60 21.41,-1.60" />
  </edge>
  <edge id=":A_15" function="internal">
    <lane id=":A_15_0" index="0" speed="9.26" length="19.35" shape="-10.40,-1.60 -5.15,-0.85 -1.40,1.40 0.85,5.15 1.60,10.40" />
  </edge>
  <edge id=":B_0" function="internal">
    <lane id=":B_0_0" index="0" speed="13.89" length="33.22" shape="411.81,4.80 378.59,4.80" />
    <lane id=":B_0_1" index="1" speed="13.89" length="33.22" shape="411.81,1.60 378.59,1.60" />
  </edge>
  <edge id=":B_2" function="internal">
    <lane id=":B_2_0" index="0" speed="13.89" length="33.00" shape="411.81,1.60 404.10,0.28 396.34,-3.10 389.01,-7.69 382.65,-12.65" />
  </edge>
  <edge id=":B_3" function="internal">
    <lane id=":B_3_0" index="0" speed="9.47" length="23.34" shape="411.81,1.60 405.99,0.57 402.31,-2.53 400.76,-7.68 401.35,-14.90" />
  </edge>
  <edge id=":B_4" function="internal">
    <lane id=":B_4_0" index="0" speed="6.82" length="11.52" shape="407.62,-13.65 407.22,-9.78 407.79,-7.01 409.31,-5.35 411.81,-4.80" />
  </edge>
  <edge id=":B_5" function="internal">
    <lane id=":B_5_0" index="0" speed="13.80" length="37.59" shape="407.62,-13.65 404.43,-5.58 398.52,0.19 389.91,3.65 378.59,4.80" />
    <lane id=":B_5_1" index="1" speed="12.98" length="33.16" shape="404.49,-14.27 401.68,-7.33 396.42,-2.37 388.73,0.61 378.59,1.60" />
  </edge>
  <edge id=":B_7" function="internal">
    <lane id=":B_7_0" index="0" speed="9.42" length="27.87" shape="404.49,-14.27 401.37,-7.88 396.15,-6.03 389.64,-7.90 382.65,-12.65" />
  </edge>
  <edge id=":B_8" function="internal">
    <lane id=":B_8_0" index="0" speed="6.91" length="14.29" shape="386.79,-17.52 391.30,-14.18 394.70,-12.73 397.00,-13.18 398.21,-15.53" />
  </edge>
  <edge id=":B_9" function="internal">
    <lane id=":B_9_0" index="0" speed="13.89" length="29.75" shape="386.79,-17.52 392.51,-12.80 398.41,-8.73 404.75,-5.88 411.81,-4.80" />
    <lane id=":B_9_1" index="1" speed="13.89" length="29.75" shape="384.72,-15.09 390.76,-10.25 397.37,-5.91 404.43,-2.80 411.81,-1.60" />
  </edge>
  <edge id=":B_11" function="internal">
    <lane id=":B_11_0" index="0" speed="8.02" length="23.71" shape="384.72,-15.09 388.33,-9.78 388.18,-4.34 384.77,-0.11 378.59,1.60" />
  </edge>
  <edge id=":B_12" function="internal">
    <lane id=":B_12_0" index="0" speed="5.46" length="10.03" shape="378.59,-4.80 381.85,-5.14 383.26,-6.15 382.84,-7.84 380.58,-10.21" />
  </edge>
  <edge id=":B_13" function="internal">
    <lane id=":B_13_0" index="0" speed="11.70" length="26.78" shape="378.59,-4.80 387.79,-5.43 394.65,-7.33 399.17,-10.48 401.35,-14.90" />
  </edge>
  <edge id=":B_14" function="internal">
    <lane id=":B_14_0" index="0" speed="13.89" length="33.22" shape="378.59,-4.80 411.81,-4.80" />
    <lane id=":B_14_1" index="1" speed="13.89" length="33.22" shape="378.59,-1.60 411.81,-1.60" />
  </edge>
  <edge id=":bend_0" function="internal">
    <lane id=":bend_0_0" index="0" speed="3.92" length="2.29" shape="201.04,-162.82 200.52,-163.15 200.00,-163.26 199.48,-163.15 198.96,-162.82" />
    <lane id=":bend_0_1" index="1" speed="6.11" length="6.86" shape="203.11,-165.26 201.55,-166.25 200.00,-166.58 198.45,-166.25 196.89,-165.26" />
  </edge>
  <edge id=":bend_2" function="internal">
    <lane id=":bend_2_0" index="0" speed="9.01" length="16.02" shape="192.75,-170.13 196.37,-172.45 200.00,-173.22 203.63,-172.45 207.25,-170.13" />
    <lane id=":bend_2_1" index="1" speed="7.70" length="11.44" shape="194.82,-167.70 197.41,-169.35 200.00,-169.90 202.59,-169.35 205.18,-167.70" />
  </edge>
  <edge id="A-B" from="A" to="B" priority="-1">
    <lane id="A-B_0" index="0" speed="13.89" length="357.18" shape="21.41,-4.80 378.59,-4.80" />
    <lane id="A-B_1" index="1" speed="13.89" length="357.18" shape="21.41,-1.60 378.59,-1.60" />
  </edge>
  <edge id="A-bend" from="A" to="bend" priority="-1">
    <lane id="A-bend_0" index="0" speed="13.89" length="235.64" shape="13.21,-17.52 192.75,-170.13" />
    <lane id="A-bend_1" index="1" speed="13.89" length="235.64" shape="15.28,-15.09 194.82,-167.70" />
  </edge>
  <edge id="A-north" from="A" to="north" priority="-1">
    <lane id="A-north_0" index="0" speed="13.89" length="239.60" shape="4.80,10.40 4.80,250.00" />
    <lane id="A-north_1" index="1" speed="13.89" length="239.60" shape="1.60,10.40 1.60,250.00" />
  </edge>
  <edge id="A-west" from="A" to="west" priority="-1">
    <lane id="A-west_0" index="0" speed="13.89" length="239.60" shape="-10.40,4.80 -250.00,4.80" />
    <lane id="A-west_1" index="1" speed="13.89" length="239.60" shape="-10.40,1.60 -250.00,1.60" />
  </edge>
  <edge id="B-A" from="B" to="A" priority="-1">
    <lane id="B-A_0" index="0" speed="13.89" length="357.18" shape="378.59,4.80 21.41,4.80" />
    <lane id="B-A_1" index="1" speed="13.89" length="357.18" shape="378.59,1.60 21.41,1.60" />
  </edge>
  <edge id="B-bend" from="B" to="bend" priority="-1">
    <lane id="B-bend_0" index="0" speed="13.89" length="235.64" shape="380.58,-10.21 201.04,-162.82" />
    <lane id="B-bend_1" index="1" speed="13.89" length="235.64" shape="382.65,-12.65 203.11,-165.26" />
  </edge>
  <edge id="B-east" from="B" to="east" priority="-1">
    <lane id="B-east_0" index="0" speed="13.89" length="238.19" shape="411.81,-4.80 650.00,-4.80" />
    <lane id="B-east_1" index="1" speed="13.89" length="238.19" shape="411.81,-1.60 650.00,-1.60" />
  </edge>
  <edge id="B-south" from="B" to="south" priority="-1">
    <lane id="B-south_0" index="0" speed="13.89" length="240.07" shape="398.21,-15.53 445.29,-250.94" />
    <lane id="B-south_1" index="1" speed="13.89" length="240.07" shape="401.35,-14.90 448.43,-250.31" />
  </edge>
  <edge id="bend-A" from="bend" to="A" priority="-1">
    <lane id="bend-A_0" index="0" speed="13.89" length="235.64" shape="198.96,-162.82 19.42,-10.21" />
    <lane id="bend-A_1" index="1" speed="13.89" length="235.64" shape="196.89,-165.26 17.35,-12.65" />
  </edge>
  <edge id="bend-B" from="bend" to="B" priority="-1">
    <lane id="bend-B_0" index="0" speed="13.89" length="235.64" shape="207.25,-170.13 386.79,-17.52" />
    <lane id="bend-B_1" index="1" speed="13.89" length="235.64" shape="205.18,-167.70 384.72,-15.09" />
  </edge>
  <edge id="east-B" from="east" to="B" priority="-1">
    <lane id="east-B_0" index="0" speed="13.89" length="238.19" shape="650.00,4.80 411.81,4.80" />
    <lane id="east-B_1" index="1" speed="13.89" length="238.19" shape="650.00,1.60 411.81,1.60" />
  </edge>
  <edge id="north-A" from="north" to="A" priority="-1">
    <lane id="north-A_0" index="0" speed="13.89" length="239.60" shape="-4.80,250.00 -4.80,10.40" />
    <lane id="north-A_1" index="1" speed="13.89" length="239.60" shape="-1.60,250.00 -1.60,10.40" />
  </edge>
  <edge id="south-B" from="south" to="B" priority="-1">
    <lane id="south-B_0" index="0" speed="13.89" length="240.07" shape="454.71,-249.06 407.62,-13.65" />
    <lane id="south-B_1" index="1" speed="13.89" length="240.07" shape="451.57,-249.69 404.49,-14.27" />
  </edge>
  <edge id="west-A" from="west" to="A" priority="-1">
    <lane id="west-A_0" index="0" speed="13.89" length="239.60" shape="-250.00,-4.80 -10.40,-4.80" />
    <lane id="west-A_1" index="1" speed="13.89" length="239.60" shape="-250.00,-1.60 -10.40,-1.60" />
  </edge>
  <tlLogic id="A" type="static" programID="0" offset="0">
    <phase duration="18.5" state="GGGGrrrrrrrrrrrr" />
    <phase duration="3.0" state="yyyyrrrrrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrGGGGrrrrrrrr" />
    <phase duration="3.0" state="rrrryyyyrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrrrrrGGGGrrrr" />
    <phase duration="3.0" state="rrrrrrrryyyyrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrrrrrrrrrGGGG" />
    <phase duration="3.0" state="rrrrrrrrrrrryyyy" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
  </tlLogic>
  <tlLogic id="B" type="static" programID="0" offset="0">
    <phase duration="18.5" state="GGGGrrrrrrrrrrrr" />
    <phase duration="3.0" state="yyyyrrrrrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrGGGGrrrrrrrr" />
    <phase duration="3.0" state="rrrryyyyrrrrrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrrrrrGGGGrrrr" />
    <phase duration="3.0" state="rrrrrrrryyyyrrrr" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
    <phase duration="18.5" state="rrrrrrrrrrrrGGGG" />
    <phase duration="3.0" state="rrrrrrrrrrrryyyy" />
    <phase duration="1.0" state="rrrrrrrrrrrrrrrr" />
  </tlLogic>
  <junction id="A" type="traffic_light" x="0.00" y="0.00" incLanes="north-A_0 north-A_1 B-A_0 B-A_1 bend-A_0 bend-A_1 west-A_0 west-A_1" intLanes=":A_0_0 :A_1_0 :A_1_1 :A_3_0 :A_4_0 :A_5_0 :A_5_1 :A_7_0 :A_8_0 :A_9_0 :A_10_0 :A_10_1 :A_12_0 :A_13_0 :A_13_1 :A_15_0" shape="-6.40,10.40 6.40,10.40 8.07,8.18 10.15,7.40 13.07,6.84 16.82,6.51 21.41,6.40 21.41,-6.40 19.53,-6.69 19.17,-7.05 19.21,-7.55 19.64,-8.20 20.46,-8.99 12.17,-18.74 7.99,-14.94 4.82,-11.84 2.03,-9.45 -1.01,-7.75 -4.94,-6.74 -10.40,-6.40 -10.40,6.40 -8.18,6.84 -7.40,7.40 -6.84,8.18 -6.51,9.18">
    <request index="0" response="0000110001100000" foes="0000110001100000" cont="0" />
    <request index="1" response="1111110011100000" foes="1111110011100000" cont="0" />
    <request index="2" response="1111110011100000" foes="1111110011100000" cont="0" />
    <request index="3" response="1110001011100000" foes="1110001011100000" cont="0" />
    <request index="4" response="0000000000000000" foes="0000000000000000" cont="0" />
    <request index="5" response="0000000000000000" foes="1000111000001111" cont="0" />
    <request index="6" response="0000000000000000" foes="1000111000001111" cont="0" />
    <request index="7" response="0110000000000000" foes="0110111000001110" cont="0" />
    <request index="8" response="0110000000000000" foes="0110000000000000" cont="0" />
    <request index="9" response="1110000011100000" foes="1110000011101000" cont="0" />
    <request index="10" response="1110000011100000" foes="1110000011100111" cont="0" />
    <request index="11" response="1110000011100000" foes="1110000011100111" cont="0" />
    <request index="12" response="0000000000000000" foes="0000000000000110" cont="0" />
    <request index="13" response="0000000000000000" foes="0000111110001110" cont="0" />
    <request index="14" response="0000000000000000" foes="0000111110001110" cont="0" />
    <request index="15" response="0000000001100000" foes="0000111001101110" cont="0" />
  </junction>
  <junction id="B" type="traffic_light" x="400.00" y="0.00" incLanes="east-B_0 east-B_1 south-B_0 south-B_1 bend-B_0 bend-B_1 A-B_0 A-B_1" intLanes=":B_0_0 :B_0_1 :B_2_0 :B_3_0 :B_4_0 :B_5_0 :B_5_1 :B_7_0 :B_8_0 :B_9_0 :B_9_1 :B_11_0 :B_12_0 :B_13_0 :B_14_0 :B_14_1" shape="411.81,6.40 411.81,-6.40 409.74,-7.17 409.15,-8.13 408.87,-9.48 408.88,-11.21 409.19,-13.33 396.64,-15.84 395.31,-14.42 394.05,-14.61 392.38,-15.39 390.31,-16.77 387.83,-18.74 379.54,-8.99 380.79,-7.55 380.83,-7.05 380.47,-6.69 379.73,-6.47 378.59,-6.40 378.59,6.40">
    <request index="0" response="0000000000000000" foes="0000100001100000" cont="0" />
    <request index="1" response="0000000000000000" foes="0000100001100000" cont="0" />
    <request index="2" response="1110000000000000" foes="1110100011100000" cont="0" />
    <request index="3" response="1110000000000000" foes="1110011011100000" cont="0" />
    <request index="4" response="1100011000000000" foes="1100011000000000" cont="0" />
    <request index="5" response="1100011000001111" foes="1100111000001111" cont="0" />
    <request index="6" response="1100011000001111" foes="1100111000001111" cont="0" />
    <request index="7" response="0010011000001100" foes="0010111000001100" cont="0" />
    <request index="8" response="0000000000000000" foes="0000000000000000" cont="0" />
    <request index="9" response="1110000000001000" foes="1110000011111000" cont="0" />
    <request index="10" response="1110000000001000" foes="1110000011111000" cont="0" />
    <request index="11" response="1110000011100111" foes="1110000011100111" cont="0" />
    <request index="12" response="0000000000000000" foes="0000000000000000" cont="0" />
    <request index="13" response="0000000000000000" foes="0000111010001100" cont="0" />
    <request index="14" response="0000000000000000" foes="0000111001111100" cont="0" />
    <request index="15" response="0000000000000000" foes="0000111001111100" cont="0" />
  </junction>
  <junction id="bend" type="priority" x="200.00" y="-170.00" incLanes="B-bend_0 B-bend_1 A-bend_0 A-bend_1" intLanes=":bend_0_0 :bend_0_1 :bend_2_0 :bend_2_1" shape="200.00,-161.60 208.29,-171.35 205.53,-173.31 202.76,-174.48 200.00,-174.88 197.24,-174.48 194.47,-173.31 191.71,-171.35">
    <request index="0" response="0000" foes="0000" cont="0" />
    <request index="1" response="0000" foes="0000" cont="0" />
    <request index="2" response="0000" foes="0000" cont="0" />
    <request index="3" response="0000" foes="0000" cont="0" />
  </junction>
  <junction id="east" type="dead_end" x="650.00" y="0.00" incLanes="B-east_0 B-east_1" intLanes="" shape="650.00,0.00 650.00,-6.40 650.00,0.00" />
  <junction id="north" type="dead_end" x="0.00" y="250.00" incLanes="A-north_0 A-north_1" intLanes="" shape="0.00,250.00 6.40,250.00 0.00,250.00" />
  <junction id="south" type="dead_end" x="450.00" y="-250.00" incLanes="B-south_0 B-south_1" intLanes="" shape="450.00,-250.00 443.72,-251.26 450.00,-250.00" />
  <junction id="west" type="dead_end" x="-250.00" y="0.00" incLanes="A-west_0 A-west_1" intLanes="" shape="-250.00,0.00 -250.00,6.40 -250.00,0.00" />
  <connection from="A-B" to="B-bend" fromLane="0" toLane="0" via=":B_12_0" tl="B" linkIndex="12" dir="r" state="O" />
  <connection from="A-B" to="B-south" fromLane="0" toLane="1" via=":B_13_0" tl="B" linkIndex="13" dir="R" state="O" />
  <connection from="A-B" to="B-east" fromLane="0" toLane="0" via=":B_14_0" tl="B" linkIndex="14" dir="s" state="O" />
  <connection from="A-B" to="B-east" fromLane="1" toLane="1" via=":B_14_1" tl="B" linkIndex="15" dir="s" state="O" />
  <connection from="A-bend" to="bend-B" fromLane="0" toLane="0" via=":bend_2_0" dir="l" state="M" />
  <connection from="A-bend" to="bend-B" fromLane="1" toLane="1" via=":bend_2_1" dir="l" state="M" />
  <connection from="B-A" to="A-north" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="r" state="O" />
  <connection from="B-A" to="A-west" fromLane="0" toLane="0" via=":A_5_0" tl="A" linkIndex="5" dir="s" state="O" />
  <connection from="B-A" to="A-west" fromLane="1" toLane="1" via=":A_5_1" tl="A" linkIndex="6" dir="s" state="O" />
  <connection from="B-A" to="A-bend" fromLane="1" toLane="1" via=":A_7_0" tl="A" linkIndex="7" dir="l" state="o" />
  <connection from="B-bend" to="bend-A" fromLane="0" toLane="0" via=":bend_0_0" dir="r" state="M" />
  <connection from="B-bend" to="bend-A" fromLane="1" toLane="1" via=":bend_0_1" dir="r" state="M" />
  <connection from="bend-A" to="A-B" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="r" state="o" />
  <connection from="bend-A" to="A-north" fromLane="0" toLane="1" via=":A_9_0" tl="A" linkIndex="9" dir="R" state="o" />
  <connection from="bend-A" to="A-west" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="s" state="o" />
  <connection from="bend-A" to="A-west" fromLane="1" toLane="1" via=":A_10_1" tl="A" linkIndex="11" dir="s" state="o" />
  <connection from="bend-B" to="B-south" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="r" state="O" />
  <connection from="bend-B" to="B-east" fromLane="0" toLane="0" via=":B_9_0" tl="B" linkIndex="9" dir="s" state="o" />
  <connection from="bend-B" to="B-east" fromLane="1" toLane="1" via=":B_9_1" tl="B" linkIndex="10" dir="s" state="o" />
  <connection from="bend-B" to="B-A" fromLane="1" toLane="1" via=":B_11_0" tl="B" linkIndex="11" dir="l" state="o" />
  <connection from="east-B" to="B-A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="s" state="O" />
  <connection from="east-B" to="B-A" fromLane="1" toLane="1" via=":B_0_1" tl="B" linkIndex="1" dir="s" state="O" />
  <connection from="east-B" to="B-bend" fromLane="1" toLane="1" via=":B_2_0" tl="B" linkIndex="2" dir="L" state="o" />
  <connection from="east-B" to="B-south" fromLane="1" toLane="1" via=":B_3_0" tl="B" linkIndex="3" dir="l" state="o" />
  <connection from="north-A" to="A-west" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="o" />
  <connection from="north-A" to="A-bend" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="L" state="o" />
  <connection from="north-A" to="A-bend" fromLane="1" toLane="1" via=":A_1_1" tl="A" linkIndex="2" dir="L" state="o" />
  <connection from="north-A" to="A-B" fromLane="1" toLane="1" via=":A_3_0" tl="A" linkIndex="3" dir="l" state="o" />
  <connection from="south-B" to="B-east" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="r" state="o" />
  <connection from="south-B" to="B-A" fromLane="0" toLane="0" via=":B_5_0" tl="B" linkIndex="5" dir="L" state="o" />
  <connection from="south-B" to="B-A" fromLane="1" toLane="1" via=":B_5_1" tl="B" linkIndex="6" dir="L" state="o" />
  <connection from="south-B" to="B-bend" fromLane="1" toLane="1" via=":B_7_0" tl="B" linkIndex="7" dir="l" state="o" />
  <connection from="west-A" to="A-bend" fromLane="0" toLane="0" via=":A_12_0" tl="A" linkIndex="12" dir="R" state="O" />
  <connection from="west-A" to="A-B" fromLane="0" toLane="0" via=":A_13_0" tl="A" linkIndex="13" dir="s" state="O" />
  <connection from="west-A" to="A-B" fromLane="1" toLane="1" via=":A_13_1" tl="A" linkIndex="14" dir="s" state="O" />
  <connection from="west-A" to="A-north" fromLane="1" toLane="1" via=":A_15_0" tl="A" linkIndex="15" dir="l" state="o" />
  <connection from=":A_0" to="A-west" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_1" to="A-bend" fromLane="0" toLane="0" dir="L" state="M" />
  <connection from=":A_1" to="A-bend" fromLane="1" toLane="1" dir="L" state="M" />
  <connection from=":A_3" to="A-B" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":A_4" to="A-north" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_5" to="A-west" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_5" to="A-west" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":A_7" to="A-bend" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":A_8" to="A-B" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":A_9" to="A-north" fromLane="0" toLane="1" dir="R" state="M" />
  <connection from=":A_10" to="A-west" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_10" to="A-west" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":A_12" to="A-bend" fromLane="0" toLane="0" dir="R" state="M" />
  <connection from=":A_13" to="A-B" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":A_13" to="A-B" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":A_15" to="A-north" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":B_0" to="B-A" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_0" to="B-A" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":B_2" to="B-bend" fromLane="0" toLane="1" dir="L" state="M" />
  <connection from=":B_3" to="B-south" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":B_4" to="B-east" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_5" to="B-A" fromLane="0" toLane="0" dir="L" state="M" />
  <connection from=":B_5" to="B-A" fromLane="1" toLane="1" dir="L" state="M" />
  <connection from=":B_7" to="B-bend" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":B_8" to="B-south" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_9" to="B-east" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_9" to="B-east" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":B_11" to="B-A" fromLane="0" toLane="1" dir="l" state="M" />
  <connection from=":B_12" to="B-bend" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":B_13" to="B-south" fromLane="0" toLane="1" dir="R" state="M" />
  <connection from=":B_14" to="B-east" fromLane="0" toLane="0" dir="s" state="M" />
  <connection from=":B_14" to="B-east" fromLane="1" toLane="1" dir="s" state="M" />
  <connection from=":bend_0" to="bend-A" fromLane="0" toLane="0" dir="r" state="M" />
  <connection from=":bend_0" to="bend-A" fromLane="1" toLane="1" dir="r" state="M" />
  <connection from=":bend_2" to="bend-B" fromLane="0" toLane="0" dir="l" state="M" />
  <connection from=":bend_2" to="bend-B" fromLane="1" toLane="1" dir="l" state="M" />
</net>