<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:03.248792+00:00 by Eclipse SUMO libsumo 1.28.0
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

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="0.00" end="60.00" id="hier_edges">
        <edge id="CE" sampledSeconds="19.98" timeLoss="1.05" departed="0" entered="2"/>
        <edge id="CN" sampledSeconds="23.33" timeLoss="0.60" departed="0" entered="1"/>
        <edge id="CS" sampledSeconds="23.74" timeLoss="0.57" departed="0" entered="1"/>
        <edge id="CW" sampledSeconds="10.93" timeLoss="1.05" departed="0" entered="1"/>
        <edge id="EC" sampledSeconds="46.53" timeLoss="25.77" departed="1" entered="0"/>
        <edge id="NC" sampledSeconds="61.51" timeLoss="11.74" departed="3" entered="0"/>
        <edge id="SC" sampledSeconds="43.92" timeLoss="1.55" departed="2" entered="0"/>
        <edge id="WC" sampledSeconds="72.29" timeLoss="15.63" departed="3" entered="0"/>
    </interval>
    <interval begin="60.00" end="100.00" id="hier_edges">
        <edge id="CE" sampledSeconds="53.81" timeLoss="1.42" departed="0" entered="1"/>
        <edge id="CN" sampledSeconds="6.18" timeLoss="0.90" departed="0" entered="1"/>
        <edge id="CS" sampledSeconds="10.25" timeLoss="1.89" departed="0" entered="2"/>
        <edge id="CW" sampledSeconds="11.50" timeLoss="0.29" departed="0" entered="0"/>
        <edge id="NC" sampledSeconds="82.60" timeLoss="55.23" departed="1" entered="0"/>
        <edge id="SC" sampledSeconds="50.34" timeLoss="31.96" departed="1" entered="0"/>
        <edge id="WC" sampledSeconds="77.39" timeLoss="12.65" departed="4" entered="0"/>
    </interval>
</meandata>
