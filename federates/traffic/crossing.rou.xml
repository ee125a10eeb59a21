<?xml version="1.0" encoding="UTF-8"?>
<!-- An hour of random arrivals: a busy road, and a quiet one. -->
<routes>
  <route id="eastward" edges="west east"/>
  <route id="northward" edges="south north"/>
  <flow id="main" route="eastward" begin="0" end="3600" probability="0.2" departSpeed="max"/>
  <flow id="side" route="northward" begin="0" end="3600" probability="0.05" departSpeed="max"/>
</routes>
