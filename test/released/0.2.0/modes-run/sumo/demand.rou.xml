<?xml version='1.0' encoding='UTF-8'?>
<routes>
  <vType id="bus" vClass="bus" />
  <vType id="bike" vClass="bicycle" />
  <flow id="car" from="left0A0" to="A0right0" begin="0" end="150" period="5" />
  <flow id="bus" type="bus" line="7" from="bottom0A0" to="A0top0" begin="0" end="150" period="40" />
  <flow id="bike" type="bike" from="top0A0" to="A0bottom0" begin="0" end="150" period="40" />
  <personFlow id="walk" begin="0" end="100" period="10" departPos="180">
    <walk from="bottom0A0" to="A0top0" arrivalPos="20" />
  </personFlow>
</routes>