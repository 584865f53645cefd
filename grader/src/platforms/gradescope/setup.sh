#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the image.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive
apt-get update
{% for language in languages %}
{% include "grader/src/languages/" ~ language ~ "/bundle/setup.sh" %}
{% endfor %}

# This compiles the grader's own drivers into the image, so that no submission waits for them. If
# it fails here, each run compiles them itself.
{% for language in languages %}
{% include "grader/src/languages/" ~ language ~ "/bundle/environment.sh" ignore missing %}
{% endfor %}
source=$(cd "$(dirname "$0")" && pwd)
[ -f "$source/grade" ] || source=/autograder/source
XDG_CACHE_HOME="$source/cache" sh "$source/grade" --check || true
