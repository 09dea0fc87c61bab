//! A back end of one's own: the code as an array in C, with each instruction as a comment.

#![allow(clippy::disallowed_methods, reason = "an example prints")]

use std::io::{Write, stdout};

use logoc::backend::{Artifact, Backend};
use logoc::{Dialect, Error, Image};

struct CArray;

impl Backend for CArray {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        if image.load_address() != 0 {
            return Err(Error::refusal("this output has no room for a program's arrays"));
        }
        let mut text = "const unsigned char program[] = {\n".to_owned();
        for instruction in image.routines().flat_map(|routine| routine.instructions) {
            let bytes: String = instruction.bytes.iter().map(|byte| format!("{byte}, ")).collect();
            // The text may be the program's own, which must not end the comment.
            text += &format!("  {bytes:<12}/* {} */\n", instruction.text.replace("*/", "* /"));
        }
        Ok(Artifact::new(text + "};\n"))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let image = logoc::compile("to main repeat 3 [beep] end", &Dialect::default())?;
    Ok(stdout().write_all(&CArray.emit(&image)?.contents)?)
}
