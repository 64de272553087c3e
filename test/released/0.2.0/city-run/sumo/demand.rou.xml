<?xml version='1.0' encoding='UTF-8'?>
<routes>
  <flow id="fWE" from="WC" to="CE" begin="0" end="500" period="exp(0.0556)" departLane="best" departSpeed="max" />
  <flow id="fEW" from="EC" to="CW" begin="0" end="500" period="exp(0.0556)" departLane="best" departSpeed="max" />
  <flow id="fNS" from="NC" to="CS" begin="0" end="500" period="exp(0.0556)" departLane="best" departSpeed="max" />
  <flow id="fSN" from="SC" to="CN" begin="0" end="500" period="exp(0.0556)" departLane="best" departSpeed="max" />
</routes>