# SUMO's delay-based signals.
signals: {controller: delay-based}
demand: {cav_share: 0.0}
cav: {planner: glide}
routing: {router: shortest}
