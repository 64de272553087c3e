<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:38:58.829561+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="town-run/sumo/network.net.xml"/>
        <route-files value="town-run/sumo/demand.rou.xml"/>
        <additional-files value="town-run/sumo/incidents-58ab6c2837ff.add.xml,town-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="town-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="town-run/sumo/statistics.xml"/>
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
        <error-log value="town-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="east_north.0" depart="1.00" departLane="east-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.46" arrival="24.50" arrivalLane="centre-north_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="23.50" routeLength="286.33" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.38" rerouteNo="0" devices="tripinfo_east_north.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.4" depart="12.00" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.15" arrival="44.00" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="14.17" duration="32.00" routeLength="294.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="-0.46" rerouteNo="0" devices="tripinfo_west_east.4" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.1" depart="7.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.35" arrival="44.50" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="14.64" duration="37.50" routeLength="294.90" waitingTime="1.50" waitingCount="1" stopTime="0.00" timeLoss="5.96" rerouteNo="0" devices="tripinfo_west_east.1" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.5" depart="13.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.31" arrival="47.00" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.26" duration="34.00" routeLength="294.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="5.83" rerouteNo="0" devices="tripinfo_west_east.5" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.6" depart="22.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.14" arrival="49.50" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.70" duration="27.50" routeLength="294.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="4.91" rerouteNo="0" devices="tripinfo_west_east.6" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="north_south.0" depart="20.50" departLane="north-centre_0" departPos="5.10" departSpeed="13.89" departDelay="0.39" arrival="50.50" arrivalLane="centre-south_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="30.00" routeLength="294.90" waitingTime="1.50" waitingCount="1" stopTime="0.00" timeLoss="8.36" rerouteNo="0" devices="tripinfo_north_south.0" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="east_north.3" depart="20.00" departLane="east-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.14" arrival="60.00" arrivalLane="centre-north_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="40.00" routeLength="286.33" waitingTime="12.50" waitingCount="1" stopTime="0.00" timeLoss="19.61" rerouteNo="0" devices="tripinfo_east_north.3" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.7" depart="26.00" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.21" arrival="69.00" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="15.99" duration="43.00" routeLength="294.90" waitingTime="16.50" waitingCount="1" stopTime="0.00" timeLoss="24.39" rerouteNo="0" devices="tripinfo_west_east.7" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.8" depart="26.50" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.11" arrival="69.00" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.99" duration="42.50" routeLength="294.90" waitingTime="16.00" waitingCount="1" stopTime="0.00" timeLoss="23.89" rerouteNo="0" devices="tripinfo_west_east.8" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.9" depart="36.00" departLane="west-centre_1" departPos="5.10" departSpeed="16.00" departDelay="0.16" arrival="71.50" arrivalLane="centre-east_1" arrivalPos="142.80" arrivalSpeed="15.83" duration="35.50" routeLength="294.90" waitingTime="8.00" waitingCount="1" stopTime="0.00" timeLoss="17.02" rerouteNo="0" devices="tripinfo_west_east.9" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="west_east.10" depart="39.00" departLane="west-centre_0" departPos="5.10" departSpeed="16.00" departDelay="0.27" arrival="71.50" arrivalLane="centre-east_0" arrivalPos="142.80" arrivalSpeed="15.83" duration="32.50" routeLength="294.90" waitingTime="5.00" waitingCount="1" stopTime="0.00" timeLoss="14.02" rerouteNo="0" devices="tripinfo_west_east.10" vType="car" speedFactor="1.00" vaporized=""/>
    <tripinfo id="north_south.1" depart="36.00" departLane="north-centre_0" departPos="5.10" departSpeed="13.89" departDelay="0.25" arrival="79.00" arrivalLane="centre-south_0" arrivalPos="139.60" arrivalSpeed="13.89" duration="43.00" routeLength="294.90" waitingTime="14.00" waitingCount="1" stopTime="0.00" timeLoss="21.37" rerouteNo="0" devices="tripinfo_north_south.1" vType="car" speedFactor="1.00" vaporized=""/>
</tripinfos>
