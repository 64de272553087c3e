# The scenario's own signal programs, exactly as SUMO runs them.
signals: {controller: own}
demand: {cav_share: 0.0}
cav: {planner: glide}
routing: {router: shortest}
