<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:03.247243+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="city-run/sumo/network.net.xml"/>
        <route-files value="city-run/sumo/demand.rou.xml"/>
        <additional-files value="city-run/sumo/additional1.add.xml,city-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <emission-output value="city-run/sumo/output.emissions.out.xml"/>
        <fcd-output value="city-run/sumo/output.fcd.out.xml"/>
        <tripinfo-output value="city-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="city-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="100.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="city-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<statistics xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/statistic_file.xsd">
    <performance clockBegin="1798144743.25" clockEnd="1798144743.32" clockDuration="0.07" traciDuration="0.00" realTimeFactor="1408.45" vehicleUpdatesPerSecond="0.00" personUpdatesPerSecond="0.00" begin="0.00" end="100.00" duration="100.00"/>
    <vehicles loaded="15" inserted="15" running="9" waiting="0"/>
    <teleports total="0" jam="0" yield="0" wrongLane="0"/>
    <safety collisions="0" emergencyStops="0" emergencyBraking="0"/>
    <persons loaded="0" running="0" jammed="0"/>
    <personTeleports total="0" abortWait="0" wrongDest="0"/>
    <vehicleTripStatistics count="15" routeLength="385.19" speed="10.13" duration="40.63" waitingTime="7.90" timeLoss="11.13" departDelay="0.30" departDelayWaiting="0.00" totalTravelTime="609.50" totalDepartDelay="4.59"/>
    <pedestrianStatistics number="0" routeLength="0.00" duration="0.00" timeLoss="0.00"/>
    <rideStatistics number="0"/>
    <transportStatistics number="0"/>
</statistics>
