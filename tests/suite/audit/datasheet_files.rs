//! Manuals as PDFs and as damaged text.

use std::process::Command;

use lcdwire_tests::{Ran, binary, lcdwire_with, run};

const ARGS: [&str; 4] = ["audit", "lcdrs2", "--datasheet", "-"];

fn audit(file: &[u8]) -> Ran {
    lcdwire_with(&ARGS, file)
}

/// A one-page PDF that shows `lines`.
fn pdf(lines: &[&str]) -> Vec<u8> {
    let shown: String = lines.iter().flat_map(|line| ["(", line, ") Tj T* "]).collect();
    let content = format!("BT /F 10 Tf 12 TL 20 180 Td {shown}ET");
    let objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 300 200]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>",
        &format!("<</Length {}>>\nstream\n{content}\nendstream", content.len()),
        "<</Type/Font/Subtype/Type1/BaseFont/Courier>>",
    ];
    let (mut file, mut index) = (String::from("%PDF-1.4\n"), String::new());
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let trailer = format!("trailer\n<</Size 6/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file.len());
    format!("{file}xref\n0 6\n0000000000 65535 f \n{index}{trailer}").into_bytes()
}

#[test]
fn a_pdf_is_read_through_pdftotext() {
    audit(&pdf(&["Wipe 0xFE 0x51"])).success();
    audit(&pdf(&["Wipe 0xFE 0x51", "Ring 0xFE 0x6B"])).found("has at line 2");
    audit(&pdf(&[])).refused("the PDF has no text");
    audit(b"%PDF-1.4").refused("`pdftotext` failed");
    run(Command::new(binary()).args(ARGS).env("PATH", "/nonexistent"), &pdf(&["Wipe"]))
        .refused("install poppler-utils");
}

#[test]
fn a_stray_byte_is_a_note_and_many_are_a_refusal() {
    let utf16 = "\u{FEFF}0xFE 0x51\n".encode_utf16().flat_map(u16::to_le_bytes);
    for file in [
        b"0xFE 0x51 at 20 \xC2\xB0C\nor 70 \xB0F".to_vec(),
        b"0xFE 0x51\nThe end\0".to_vec(),
        utf16.chain([b'x']).collect(),
    ] {
        let ran = audit(&file);
        assert!(ran.stderr.contains("skipped: 1, the first on line 2"), "{ran:?}");
        ran.success();
    }
    audit(&[0, 0x90].repeat(50)).refused("not text");
}
