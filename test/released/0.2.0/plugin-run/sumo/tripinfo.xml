<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:01.083866+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="plugin-run/sumo/network.net.xml"/>
        <route-files value="plugin-run/sumo/demand.rou.xml"/>
        <additional-files value="plugin-run/sumo/incidents-58ab6c2837ff.add.xml,plugin-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="plugin-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="plugin-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="7240.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="plugin-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="east_north.0" depart="1.00" departLane="east-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.46" arrival="33.00" arrivalLane="centre-north_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="32.00" routeLength="286.33" waitingTime="4.50" waitingCount="1" stopTime="0.00" timeLoss="11.61" rerouteNo="0" devices="tripinfo_east_north.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.1" depart="7.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.35" arrival="63.50" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.99" duration="56.50" routeLength="294.90" waitingTime="30.00" waitingCount="1" stopTime="0.00" timeLoss="37.59" rerouteNo="0" devices="tripinfo_west_east.1" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.4" depart="12.00" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.15" arrival="63.50" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="15.99" duration="51.50" routeLength="294.90" waitingTime="25.00" waitingCount="1" stopTime="0.00" timeLoss="32.59" rerouteNo="0" devices="tripinfo_west_east.4" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.5" depart="13.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.31" arrival="66.00" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.82" duration="53.00" routeLength="294.90" waitingTime="25.00" waitingCount="1" stopTime="0.00" timeLoss="34.17" rerouteNo="0" devices="tripinfo_west_east.5" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.6" depart="22.00" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.14" arrival="66.00" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="15.82" duration="44.00" routeLength="294.90" waitingTime="16.00" waitingCount="1" stopTime="0.00" timeLoss="25.17" rerouteNo="0" devices="tripinfo_west_east.6" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.7" depart="26.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.21" arrival="68.00" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.65" duration="42.00" routeLength="294.90" waitingTime="13.50" waitingCount="1" stopTime="0.00" timeLoss="23.48" rerouteNo="0" devices="tripinfo_west_east.7" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.8" depart="26.50" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.11" arrival="68.00" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="15.65" duration="41.50" routeLength="294.90" waitingTime="13.50" waitingCount="1" stopTime="0.00" timeLoss="22.98" rerouteNo="0" devices="tripinfo_west_east.8" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.9" depart="36.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.16" arrival="70.50" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.69" duration="34.50" routeLength="294.90" waitingTime="5.00" waitingCount="1" stopTime="0.00" timeLoss="15.66" rerouteNo="0" devices="tripinfo_west_east.9" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.10" depart="39.00" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.27" arrival="70.50" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="15.69" duration="31.50" routeLength="294.90" waitingTime="2.00" waitingCount="1" stopTime="0.00" timeLoss="12.66" rerouteNo="0" devices="tripinfo_west_east.10" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="north_south.0" depart="20.50" departLane="north-centre_0" departPos="5.10" departSpeed="13.89" departDelay="0.39" arrival="78.50" arrivalLane="centre-south_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="58.00" routeLength="294.90" waitingTime="29.50" waitingCount="1" stopTime="0.00" timeLoss="36.36" rerouteNo="0" devices="tripinfo_north_south.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="north_south.1" depart="36.00" departLane="north-centre_0" departPos="5.10" departSpeed="13.89" departDelay="0.25" arrival="81.00" arrivalLane="centre-south_0" arrivalPos="139.60" arrivalSpeed="13.76" duration="45.00" routeLength="294.90" waitingTime="11.00" waitingCount="1" stopTime="0.00" timeLoss="23.40" rerouteNo="0" devices="tripinfo_north_south.1" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="east_north.3" depart="20.00" departLane="east-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.14" arrival="93.00" arrivalLane="centre-north_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="73.00" routeLength="286.33" waitingTime="45.50" waitingCount="1" stopTime="0.00" timeLoss="52.61" rerouteNo="0" devices="tripinfo_east_north.3" vType="car" speedFactor="1.00" vaporized=""/>
</tripinfos>
