//! Internal to logoc: instructions, images, file formats, the disassembler and the verifier.
