#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| lincomp_fuzz::sequences(data));
