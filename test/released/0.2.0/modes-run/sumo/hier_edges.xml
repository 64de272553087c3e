<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:05.642025+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="modes-run/sumo/network.net.xml"/>
        <route-files value="modes-run/sumo/demand.rou.xml"/>
        <additional-files value="modes-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="modes-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="modes-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="40.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="modes-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="0.00" end="40.00" id="hier_edges">
        <edge id="A0right0" sampledSeconds="50.55" timeLoss="4.15" departed="0" entered="5"/>
        <edge id="A0top0" sampledSeconds="14.33" timeLoss="0.15" departed="0" entered="1"/>
        <edge id="bottom0A0" sampledSeconds="14.00" timeLoss="0.12" departed="1" entered="0"/>
        <edge id="left0A0" sampledSeconds="106.05" timeLoss="8.50" departed="8" entered="0"/>
        <edge id="top0A0" sampledSeconds="39.50" timeLoss="3.62" departed="1" entered="0"/>
    </interval>
</meandata>
