<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:38:37.299849+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/tmp/lab/study/small-run/sumo/network.net.xml"/>
        <route-files value="/tmp/lab/study/small-run/sumo/demand.rou.xml"/>
        <additional-files value="/tmp/lab/study/small-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/tmp/lab/study/small-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="/tmp/lab/study/small-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="7220.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/tmp/lab/study/small-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="north_west.0" depart="0.50" departLane="north-A_0" departPos="5.10" departSpeed="13.89" departDelay="0.33" arrival="39.50" arrivalLane="A-west_0" arrivalPos="239.60" arrivalSpeed="13.89" duration="39.00" routeLength="483.13" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.13" rerouteNo="0" devices="tripinfo_north_west.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="east_south.0" depart="11.00" departLane="east-B_1" departPos="5.10" departSpeed="13.89" departDelay="0.41" arrival="50.00" arrivalLane="B-south_1" arrivalPos="240.07" arrivalSpeed="13.89" duration="39.00" routeLength="496.50" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="2.22" rerouteNo="0" devices="tripinfo_east_south.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="east_south.1" depart="15.50" departLane="east-B_1" departPos="5.10" departSpeed="13.89" departDelay="0.22" arrival="54.50" arrivalLane="B-south_1" arrivalPos="240.07" arrivalSpeed="13.88" duration="39.00" routeLength="496.50" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="2.62" rerouteNo="0" devices="tripinfo_east_south.1" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_south.0" depart="4.50" departLane="west-A_0" departPos="5.10" departSpeed="13.89" departDelay="0.00" arrival="72.50" arrivalLane="B-south_1" arrivalPos="240.07" arrivalSpeed="13.89" duration="68.00" routeLength="890.34" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.58" rerouteNo="0" devices="tripinfo_west_south.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="east_west.0" depart="9.00" departLane="east-B_0" departPos="5.10" departSpeed="13.89" departDelay="0.06" arrival="73.50" arrivalLane="A-west_0" arrivalPos="239.60" arrivalSpeed="13.89" duration="64.50" routeLength="894.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.07" rerouteNo="0" devices="tripinfo_east_west.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_south.1" depart="6.50" departLane="west-A_1" departPos="5.10" departSpeed="13.89" departDelay="0.26" arrival="76.00" arrivalLane="B-south_1" arrivalPos="240.07" arrivalSpeed="13.86" duration="69.50" routeLength="890.34" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="4.82" rerouteNo="0" devices="tripinfo_west_south.1" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.0" depart="12.00" departLane="west-A_1" departPos="5.10" departSpeed="13.89" departDelay="0.35" arrival="77.50" arrivalLane="B-east_1" arrivalPos="238.19" arrivalSpeed="13.89" duration="65.50" routeLength="894.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.62" rerouteNo="0" devices="tripinfo_west_east.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_south.2" depart="8.50" departLane="west-A_0" departPos="5.10" departSpeed="13.89" departDelay="0.08" arrival="78.50" arrivalLane="B-south_1" arrivalPos="240.07" arrivalSpeed="13.77" duration="70.00" routeLength="890.34" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="5.49" rerouteNo="0" devices="tripinfo_west_south.2" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="east_west.1" depart="13.00" departLane="east-B_0" departPos="5.10" departSpeed="13.89" departDelay="0.35" arrival="79.00" arrivalLane="A-west_0" arrivalPos="239.60" arrivalSpeed="13.89" duration="66.00" routeLength="894.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.14" rerouteNo="0" devices="tripinfo_east_west.1" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_south.3" depart="13.50" departLane="west-A_0" departPos="5.10" departSpeed="13.89" departDelay="0.19" arrival="81.50" arrivalLane="B-south_1" arrivalPos="240.07" arrivalSpeed="13.81" duration="68.00" routeLength="890.34" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.20" rerouteNo="0" devices="tripinfo_west_south.3" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="north_east.0" depart="4.00" departLane="north-A_1" departPos="5.10" departSpeed="13.89" departDelay="0.31" arrival="82.50" arrivalLane="B-east_0" arrivalPos="238.19" arrivalSpeed="13.89" duration="78.50" routeLength="891.88" waitingTime="2.50" waitingCount="1" stopTime="0.00" timeLoss="13.80" rerouteNo="0" devices="tripinfo_north_east.0" vType="car" speedFactor="1.00" vaporized=""/>
</tripinfos>
