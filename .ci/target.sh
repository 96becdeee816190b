# For other scripts to source: makes sure that cargo can build for $target, in a folder of its own.
export CARGO_TARGET_DIR="$PWD/target/for-$target"
if ! rustup target add "$target" >/dev/null 2>&1; then
    # Where rustup cannot fetch a target, conda-forge has it.
    toolchain=$PWD/target/rust-$target
    [ -d "$toolchain" ] || micromamba create -y -q -p "$toolchain" -c conda-forge rust=1.94.0 "rust-std-$target=1.94.0"
    export PATH="$toolchain/bin:$PATH" CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=gcc
fi
