<?xml version='1.0' encoding='UTF-8'?>
<additional>
  <inductionLoop id="d" lane="WC_0" pos="250" period="60" file="output.loop.out.xml" />
  <edgeData id="e" file="output.edges.out.xml" />
</additional>