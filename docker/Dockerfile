# The images of Tactus. From the repository's root:
#
#   docker build -f docker/Dockerfile -t tactus:0.1.0 .
#   docker build -f docker/Dockerfile -t tactus-sdk:0.1.0 --target sdk .

# Debian 12, or an image made from it.
ARG BASE=debian:12-slim

FROM ${BASE} AS package
# A package from `./dev package`, by its path from the root. With none, one is compiled here.
ARG DEB=
COPY . /source
RUN cd /source && cp "${DEB:-$(./dev package)}" /tactus.deb && cd / && rm -rf /source

# The package is unpacked in a stage of its own, so that no layer of an image holds it too.
FROM ${BASE} AS unpacked
COPY --from=package /tactus.deb /
RUN dpkg-deb --field /tactus.deb Depends >/depends && dpkg-deb --extract /tactus.deb /tree

FROM ${BASE} AS common
COPY --from=unpacked /depends /usr/share/tactus/depends
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get satisfy -y -qq --no-install-recommends \
      "$(cat /usr/share/tactus/depends)" python3 >/dev/null \
 && find /usr/lib/python3* -name __pycache__ -prune -exec rm -r {} + \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb /var/cache/debconf/*-old /var/log/* \
 && useradd --uid 1000 --create-home tactus \
 && install -d -o tactus -g tactus /federation /results
COPY --from=unpacked /tree/usr /usr
RUN ldconfig
WORKDIR /federation

# For building federates of your own.
FROM common AS sdk
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
      g++ cmake make pkgconf >/dev/null \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb
USER 1000:1000

FROM common AS runtime
# More of Debian's packages, such as libngspice0 or sumo for those kinds of federate.
ARG PACKAGES=
RUN [ -z "$PACKAGES" ] || { apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $PACKAGES >/dev/null \
 && rm -rf /var/lib/apt/lists/* /var/cache/apt/archives/*.deb; }
USER 1000:1000
ENTRYPOINT ["tactus"]
CMD ["--help"]
