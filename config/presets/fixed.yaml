# Fixed-time signals and human drivers: the paper's baseline.
signals: {controller: fixed}
demand: {cav_share: 0.0}
cav: {planner: paper}
routing: {router: shortest}
