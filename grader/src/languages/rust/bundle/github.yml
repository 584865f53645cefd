      - run: |
          rustup toolchain install {{ rust_version }} --profile minimal
          echo "RUSTUP_TOOLCHAIN={{ rust_version }}" >>"$GITHUB_ENV"
