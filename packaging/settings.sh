# What the steps of ./dist share. Each runs from the root of the repository.
# shellcheck shell=bash disable=SC2034
set -euo pipefail

output=$PWD/target/dist
work=$PWD/target/packaging
tools=$work/tools
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
crates=(gpsf-numeric gpsf-runtime gpsf-generator gpsf-transform gpsf)
processors=(x86_64 aarch64)
# That of manylinux2014.
glibc=2.17
# The file of other people's notices in each binary package.
notices=LICENSE-THIRD-PARTY

export PATH=$work/rust/bin:$tools/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1 CARGO_INCREMENTAL=0
mkdir -p "$output" "$work"

# Fails unless the listing on stdin has both licences and a README.
expect_licences_and_readme() {
    local listing name
    listing=$(cat)
    for name in LICENSE-APACHE LICENSE-MIT "${2:-README.md}"; do
        grep -q "/$name\$" <<<"$listing" || { echo "$1 lacks $name" >&2 && return 1; }
    done
}

# Fails unless the notices on stdin name every crate that Cargo links into this Cargo package, in its present version.
expect_current_notices() {
    local text linked name number
    # A comma ends each version, so that 1.0.1 is not found in 1.0.10.
    text=$(sed 's/$/,/')
    linked=$(cargo tree --locked --package "$1" --target "$2-unknown-linux-gnu" --edges normal,no-proc-macro --prefix none)
    while read -r name number _; do
        [[ $name == gpsf* ]] || grep -qF "* $name ${number#v}," <<<"$text" || { echo "the notices of $1 lack $name $number" >&2 && return 1; }
    done <<<"$linked"
}
