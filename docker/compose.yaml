# A circuit in ngspice, transducers in Python and a pump in C++, with a container each.
# `docker compose up` here builds the image and runs them. The results are in results/latest/.
#
# The network is closed to the outside, so this does without keys. `tactus deploy compose` writes a
# project with keys for any federation.

x-tactus: &tactus
  build:
    context: ..
    dockerfile: docker/Dockerfile
    args:
      BASE: ${TACTUS_BASE:-debian:12-slim}
      DEB: ${TACTUS_DEB:-}
      PACKAGES: libngspice0
  init: true
  # Compose cannot tell who started it, so each container becomes the owner of this folder.
  user: root
  entrypoint:
    - sh
    - -c
    - >-
      exec setpriv --reuid=$$(stat -c %u .) --regid=$$(stat -c %g .) --clear-groups tactus "$$@"
    - tactus
  volumes:
    - ./federation:/federation:ro
  stop_grace_period: 20s

services:
  rti:
    <<: *tactus
    command: rti federation.toml --listen tcp://0.0.0.0:5555 --insecure --runs /results --digest
    volumes:
      - ./federation:/federation:ro
      - ./results:/results
  circuit:
    <<: *tactus
    command: join federation.toml circuit --rti tcp://rti:5555 --stay
  transducers:
    <<: *tactus
    command: join federation.toml transducers --rti tcp://rti:5555 --stay
  pump:
    <<: *tactus
    command: join federation.toml pump --rti tcp://rti:5555 --stay

networks:
  default:
    internal: true
