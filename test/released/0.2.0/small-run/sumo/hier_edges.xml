<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:38:37.302640+00:00 by Eclipse SUMO libsumo 1.28.0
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

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="0.00" end="60.00" id="hier_edges">
        <edge id="A-B" sampledSeconds="159.53" timeLoss="7.41" departed="0" entered="6"/>
        <edge id="A-west" sampledSeconds="21.96" timeLoss="1.17" departed="0" entered="2"/>
        <edge id="B-A" sampledSeconds="52.71" timeLoss="0.56" departed="0" entered="2"/>
        <edge id="B-south" sampledSeconds="42.73" timeLoss="1.83" departed="0" entered="5"/>
        <edge id="east-B" sampledSeconds="72.68" timeLoss="3.64" departed="4" entered="0"/>
        <edge id="north-A" sampledSeconds="50.16" timeLoss="14.94" departed="2" entered="0"/>
        <edge id="west-A" sampledSeconds="91.36" timeLoss="5.15" departed="5" entered="0"/>
    </interval>
    <interval begin="60.00" end="83.00" id="hier_edges">
        <edge id="A-B" sampledSeconds="4.81" timeLoss="0.08" departed="0" entered="0"/>
        <edge id="A-west" sampledSeconds="31.82" timeLoss="0.21" departed="0" entered="1"/>
        <edge id="B-east" sampledSeconds="34.67" timeLoss="0.00" departed="0" entered="2"/>
        <edge id="B-south" sampledSeconds="67.60" timeLoss="3.95" departed="0" entered="1"/>
    </interval>
</meandata>
