#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the image.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive
apt-get update
{% for language in languages %}
{% include "grader/src/languages/" ~ language ~ "/bundle/setup.sh" %}
{% endfor %}
