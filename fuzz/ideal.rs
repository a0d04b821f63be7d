//! No text panics the reader of ideals, and what it reads prints as text that reads back.
#![no_main]

use std::time::Duration;

use weyl_context::Context;
use weyl_input::{ReadOptions, decode_text, read_ideal, read_polynomials};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode_text(bytes.to_vec()) else { return };
    let context = || Context::new().with_timeout(Duration::from_millis(10));
    let mut declared = ReadOptions::default();
    declared.variables = Some(["x", "y", "x1", "x2"].map(String::from).to_vec());
    declared.modulus = Some(7);
    read_polynomials(&text, None, &context()).ok();
    for options in [ReadOptions::default(), declared] {
        let Ok(ideal) = read_ideal(&text, &options, &context()) else { continue };
        for generator in ideal.generators() {
            if generator.coefficients().iter().all(|c| c.numer().bits() + c.denom().bits() < 4096) {
                assert_eq!(ideal.ring().parse(&generator.to_string()).as_ref(), Ok(generator));
            }
        }
    }
});
