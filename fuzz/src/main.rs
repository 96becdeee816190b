//! Fuzzes the parser that the variable `PARSER` names.
#![no_main]

use std::sync::LazyLock;

static PARSER: LazyLock<fn(&[u8])> =
    LazyLock::new(|| lincomp_fuzz::named(&std::env::var("PARSER").unwrap_or_default()));

libfuzzer_sys::fuzz_target!(|data: &[u8]| PARSER(data));
