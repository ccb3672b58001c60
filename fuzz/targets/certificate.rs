#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| semidet_fuzz::verify(&[b"semidet-certificate ", data].concat()));
