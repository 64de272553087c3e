# The paper's signals and CAVs, on shortest paths.
signals: {controller: paper}
demand: {cav_share: 0.5}
cav: {planner: paper}
routing: {router: shortest}
