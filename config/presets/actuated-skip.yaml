# SUMO's gap-actuated signals, free to skip the phases that nobody waits for.
signals: {controller: actuated-skip}
demand: {cav_share: 0.0}
cav: {planner: glide}
routing: {router: shortest}
