//! What the key reference says of `checksum`. The grammar is constant, so the names are spelled out.

pub const CHECKSUM_DOC: &str = "\
    Covers all before it: `sum8`, `sum16`, `lrc`, `xor`, a CRC's parameters, or a CRC's name in \
    any letter case and punctuation: `CRC-8/AUTOSAR`, `CRC-8/BLUETOOTH`, `CRC-8/CDMA2000`, \
    `CRC-8/DARC`, `CRC-8/DVB-S2`, `CRC-8/GSM-A`, `CRC-8/GSM-B`, `CRC-8/HITAG`, `CRC-8/I-432-1`, \
    `CRC-8/I-CODE`, `CRC-8/LTE`, `CRC-8/MAXIM`, `CRC-8/MAXIM-DOW`, `CRC-8/MIFARE-MAD`, \
    `CRC-8/NRSC-5`, `CRC-8/OPENSAFETY`, `CRC-8/ROHC`, `CRC-8/SAE-J1850`, `CRC-8/SMBUS`, \
    `CRC-8/TECH-3250`, `CRC-8/WCDMA`, `CRC-16/ARC`, `CRC-16/CCITT-FALSE`, `CRC-16/CDMA2000`, \
    `CRC-16/CMS`, `CRC-16/DDS-110`, `CRC-16/DECT-R`, `CRC-16/DECT-X`, `CRC-16/DNP`, \
    `CRC-16/EN-13757`, `CRC-16/GENIBUS`, `CRC-16/GSM`, `CRC-16/IBM-3740`, `CRC-16/IBM-SDLC`, \
    `CRC-16/ISO-IEC-14443-3-A`, `CRC-16/KERMIT`, `CRC-16/LJ1200`, `CRC-16/M17`, \
    `CRC-16/MAXIM-DOW`, `CRC-16/MCRF4XX`, `CRC-16/MODBUS`, `CRC-16/NRSC-5`, \
    `CRC-16/OPENSAFETY-A`, `CRC-16/OPENSAFETY-B`, `CRC-16/PROFIBUS`, `CRC-16/RIELLO`, \
    `CRC-16/SPI-FUJITSU`, `CRC-16/T10-DIF`, `CRC-16/TELEDISK`, `CRC-16/TMS37157`, `CRC-16/UMTS`, \
    `CRC-16/USB`, `CRC-16/X-25`, `CRC-16/XMODEM`, `CRC-24/BLE`, `CRC-24/FLEXRAY-A`, \
    `CRC-24/FLEXRAY-B`, `CRC-24/INTERLAKEN`, `CRC-24/LTE-A`, `CRC-24/LTE-B`, `CRC-24/OPENPGP`, \
    `CRC-24/OS-9`, `CRC-32`, `CRC-32/AIXM`, `CRC-32/AUTOSAR`, `CRC-32/BASE91-D`, `CRC-32/BZIP2`, \
    `CRC-32/CD-ROM-EDC`, `CRC-32/CKSUM`, `CRC-32/ISCSI`, `CRC-32/ISO-HDLC`, `CRC-32/JAMCRC`, \
    `CRC-32/MEF`, `CRC-32/MPEG-2`, `CRC-32/XFER`, `CRC-32C`.";

#[test]
fn it_lists_the_catalogue() {
    let mut listed: Vec<&str> = CHECKSUM_DOC.split('`').skip(1).step_by(2).collect();
    let catalogue = crate::model::Checksum::catalogue();
    let mut known: Vec<&str> = catalogue.iter().map(|entry| &entry.0[..]).collect();
    listed.sort_unstable();
    known.sort_unstable();
    assert_eq!(listed, known);
}
