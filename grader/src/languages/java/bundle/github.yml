      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
