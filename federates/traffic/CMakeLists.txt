# Nothing to build: the controller is in Python, and SUMO runs in tactus-sumo.
