<additional>
  <variableSpeedSign id="hier.limit.centre-east_0" lanes="centre-east_0">
    <step time="10.0" speed="5.0" />
    <step time="40.0" speed="16.0" />
  </variableSpeedSign>
  <variableSpeedSign id="hier.limit.centre-east_1" lanes="centre-east_1">
    <step time="10.0" speed="5.0" />
    <step time="40.0" speed="16.0" />
  </variableSpeedSign>
</additional>