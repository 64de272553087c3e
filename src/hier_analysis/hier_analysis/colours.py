"""One colour for each thing, in every chart and on the map."""

# Okabe and Ito's palette, which stays distinct under colour blindness: for variants and series.
SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")

THINGS = {
    "cav": "#1273eb",
    "human": "#39414f",
    "robot": "#c51b8a",
    "bicycle": "#8a9a00",
    "pedestrian": "#12b5cb",
    "everyone": "#8a93a3",
    "fault": "#b00020",
    "chosen": "#ffe14d",
    "road": "#ccd2db",
}
LIGHTS = {"G": "#00a05a", "g": "#86d3a5", "y": "#f2c500", "r": "#e8402f"}  # by SUMO's letter

# From little to much. Those of delay are also the levels of service, A to F.
DELAY = ("#f7dfc0", "#fdbf82", "#fd9343", "#e8650f", "#b84203", "#732304")
TRAFFIC = ("#dccff5", "#bca6e8", "#9b7dd6", "#7a56bf", "#5a32a0", "#35106f")
