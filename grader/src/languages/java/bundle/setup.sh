apt-get install -y --no-install-recommends openjdk-17-jdk-headless
