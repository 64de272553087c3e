# Fixed time, with the cycle, splits and offsets fitted to the demand by SUMO's tools.
signals: {controller: retimed}
demand: {cav_share: 0.0}
cav: {planner: glide}
routing: {router: shortest}
