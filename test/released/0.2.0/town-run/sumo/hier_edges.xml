<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:38:58.831699+00:00 by Eclipse SUMO libsumo 1.28.0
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

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="0.00" end="60.00" id="hier_edges">
        <edge id="centre-east" sampledSeconds="82.80" timeLoss="9.01" departed="0" entered="6"/>
        <edge id="centre-north" sampledSeconds="22.38" timeLoss="2.39" departed="0" entered="2"/>
        <edge id="centre-south" sampledSeconds="10.83" timeLoss="0.42" departed="0" entered="1"/>
        <edge id="east-centre" sampledSeconds="39.29" timeLoss="20.27" departed="2" entered="0"/>
        <edge id="north-centre" sampledSeconds="40.62" timeLoss="20.96" departed="2" entered="0"/>
        <edge id="west-centre" sampledSeconds="150.80" timeLoss="80.09" departed="8" entered="0"/>
    </interval>
    <interval begin="60.00" end="79.50" id="hier_edges">
        <edge id="centre-east" sampledSeconds="39.29" timeLoss="3.80" departed="0" entered="2"/>
        <edge id="centre-north" sampledSeconds="0.48" timeLoss="0.00" departed="0" entered="0"/>
        <edge id="centre-south" sampledSeconds="10.46" timeLoss="0.05" departed="0" entered="1"/>
        <edge id="north-centre" sampledSeconds="7.55" timeLoss="7.12" departed="0" entered="0"/>
        <edge id="west-centre" sampledSeconds="1.54" timeLoss="0.90" departed="0" entered="0"/>
    </interval>
</meandata>
