#!/usr/bin/env bash
# Prints the name of a Debian 12 image. If the stock one cannot be pulled, it makes one like it with
# debootstrap, which needs root.
set -euo pipefail

stock=debian:12-slim
own=tactus-base:12

for image in "$stock" "$own"; do
  ! docker image inspect "$image" >/dev/null 2>&1 || exec echo "$image"
done
! timeout 120 docker pull --quiet "$stock" >/dev/null 2>&1 || exec echo "$stock"

echo "$stock cannot be pulled, so debootstrap makes $own" >&2
as_root=()
((EUID == 0)) || as_root=(sudo)
tree=$(mktemp -d)
trap '"${as_root[@]}" rm -rf --one-file-system "$tree"' EXIT

# shellcheck disable=SC2016 # The inner shell expands it.
"${as_root[@]}" sh -euc '
  debootstrap --variant=minbase bookworm "$1" ${2:+"$2"} >/dev/null
  cd "$1"
  chmod 755 .
  rm -rf var/cache/apt/archives/*.deb var/cache/apt/*.bin var/lib/apt/lists/*_* var/log/*.log
  for folder in doc info locale man; do
    find "usr/share/$folder" ! -type d ! -name copyright -delete
    echo "path-exclude /usr/share/$folder/*"
  done >etc/dpkg/dpkg.cfg.d/slim
  printf "%s\n" "path-include /usr/share/doc/*/copyright" force-unsafe-io >>etc/dpkg/dpkg.cfg.d/slim
  printf "%s\n" "Dir::Cache::pkgcache \"\";" "Dir::Cache::srcpkgcache \"\";" \
    "Acquire::Languages \"none\";" >etc/apt/apt.conf.d/slim
  printf "#!/bin/sh\nexit 101\n" >usr/sbin/policy-rc.d
  chmod +x usr/sbin/policy-rc.d
' sh "$tree" "${TACTUS_MIRROR:-}" >&2
"${as_root[@]}" tar -C "$tree" -c . |
  docker import --change 'ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin' \
    --change 'CMD ["bash"]' - "$own" >/dev/null
echo "$own"
