# SUMO's gap-actuated signals.
signals: {controller: actuated}
demand: {cav_share: 0.0}
cav: {planner: glide}
routing: {router: shortest}
