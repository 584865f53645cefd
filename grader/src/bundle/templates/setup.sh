#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the image.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive
apt-get update
{% if rust %}
apt-get install -y --no-install-recommends ca-certificates curl gcc libc6-dev
export RUSTUP_HOME=/opt/rust/rustup CARGO_HOME=/opt/rust/cargo
curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
    sh -s -- -y --no-modify-path --profile minimal --default-toolchain {{ rust_version }}
{% endif %}
{% if java %}
apt-get install -y --no-install-recommends openjdk-17-jdk-headless
{% endif %}
