# Max-pressure signals, with human drivers.
signals: {controller: max-pressure}
demand: {cav_share: 0.0}
cav: {planner: glide}
routing: {router: shortest}
