format: 1
base: town.yaml
name: own
preset: lookahead
signals: {controller: "lab_signals:InTurn"}
sensors: {kind: loops}
