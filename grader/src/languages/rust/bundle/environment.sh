if [ -d /opt/rust ]; then
    export RUSTUP_HOME=/opt/rust/rustup PATH="/opt/rust/cargo/bin:$PATH"
fi
