# The paper's signals, with human drivers.
signals: {controller: paper}
demand: {cav_share: 0.0}
cav: {planner: paper}
routing: {router: shortest}
