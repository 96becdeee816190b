//! The CRCs that have names, from Greg Cook's catalogue, and what it costs to name a polynomial.

use super::ring::Ring;
use std::sync::LazyLock;

pub struct Entry {
    pub identifier: &'static str,
    /// With its top bit.
    pub polynomial: u128,
    pub reflect_in: bool,
    pub reflect_out: bool,
    pub init: u64,
    pub xorout: u64,
}

macro_rules! entries {
    ($($name:ident)*) => {
        &[$({
            let crc = crc_catalog::$name;
            Entry {
                identifier: stringify!($name),
                polynomial: 1 << crc.width | crc.poly as u128,
                reflect_in: crc.refin,
                reflect_out: crc.refout,
                init: crc.init as u64,
                xorout: crc.xorout as u64,
            }
        }),*]
    };
}

pub static ENTRIES: &[Entry] = entries!(
    CRC_4_G_704 CRC_4_INTERLAKEN CRC_5_EPC_C1G2 CRC_5_G_704 CRC_5_USB CRC_6_CDMA2000_A CRC_6_CDMA2000_B CRC_6_DARC
    CRC_6_G_704 CRC_6_GSM CRC_7_MMC CRC_7_ROHC CRC_7_UMTS CRC_8_AUTOSAR CRC_8_BLUETOOTH CRC_8_CDMA2000 CRC_8_DARC
    CRC_8_DVB_S2 CRC_8_GSM_A CRC_8_GSM_B CRC_8_HITAG CRC_8_I_432_1 CRC_8_I_CODE CRC_8_LTE CRC_8_MAXIM_DOW
    CRC_8_MIFARE_MAD CRC_8_NRSC_5 CRC_8_OPENSAFETY CRC_8_ROHC CRC_8_SAE_J1850 CRC_8_SMBUS CRC_8_TECH_3250 CRC_8_WCDMA
    CRC_10_ATM CRC_10_CDMA2000 CRC_10_GSM CRC_11_FLEXRAY CRC_11_UMTS CRC_12_CDMA2000 CRC_12_DECT CRC_12_GSM
    CRC_12_UMTS CRC_13_BBC CRC_14_DARC CRC_14_GSM CRC_15_CAN CRC_15_MPT1327 CRC_16_ARC CRC_16_CDMA2000 CRC_16_CMS
    CRC_16_DDS_110 CRC_16_DECT_R CRC_16_DECT_X CRC_16_DNP CRC_16_EN_13757 CRC_16_GENIBUS CRC_16_GSM CRC_16_IBM_3740
    CRC_16_IBM_SDLC CRC_16_ISO_IEC_14443_3_A CRC_16_KERMIT CRC_16_LJ1200 CRC_16_M17 CRC_16_MAXIM_DOW CRC_16_MCRF4XX
    CRC_16_MODBUS CRC_16_NRSC_5 CRC_16_OPENSAFETY_A CRC_16_OPENSAFETY_B CRC_16_PROFIBUS CRC_16_RIELLO
    CRC_16_SPI_FUJITSU CRC_16_T10_DIF CRC_16_TELEDISK CRC_16_TMS37157 CRC_16_UMTS CRC_16_USB CRC_16_XMODEM
    CRC_17_CAN_FD CRC_21_CAN_FD CRC_24_BLE CRC_24_FLEXRAY_A CRC_24_FLEXRAY_B CRC_24_INTERLAKEN CRC_24_LTE_A
    CRC_24_LTE_B CRC_24_OPENPGP CRC_24_OS_9 CRC_30_CDMA CRC_31_PHILIPS CRC_32_AIXM CRC_32_AUTOSAR CRC_32_BASE91_D
    CRC_32_BZIP2 CRC_32_CD_ROM_EDC CRC_32_CKSUM CRC_32_ISCSI CRC_32_ISO_HDLC CRC_32_JAMCRC CRC_32_MEF CRC_32_MPEG_2
    CRC_32_XFER CRC_40_GSM CRC_64_ECMA_182 CRC_64_GO_ISO CRC_64_MS CRC_64_NVME CRC_64_REDIS CRC_64_WE CRC_64_XZ
);

impl Entry {
    pub fn name(&self) -> String {
        self.identifier.replacen('_', "-", 1).replacen('_', "/", 1).replace('_', "-")
    }
}

impl Ring {
    /// That of the catalogue's CRC with this name.
    pub fn named(name: &str) -> Option<Self> {
        ENTRIES.iter().find(|entry| entry.name() == name).map(|entry| Self::new(entry.polynomial))
    }
}

/// Each polynomial of the catalogue, with the bits that name it among those of its width. The commoner cost less.
static LISTED: LazyLock<Vec<(Ring, f64)>> = LazyLock::new(|| {
    let mut all: Vec<_> = ENTRIES.iter().map(|entry| entry.polynomial).filter(|own| own.count_ones() > 2).collect();
    all.sort_unstable();
    let of_width = |own: u128| all.iter().filter(|other| other.ilog2() == own.ilog2()).count() as f64;
    let listed = |same: &[u128]| (Ring::new(same[0]), 1.0 + (of_width(same[0]) / same.len() as f64).log2());
    all.chunk_by(|a, b| a == b).map(listed).collect()
});

pub fn rings(width: usize) -> impl Iterator<Item = &'static Ring> {
    LISTED.iter().map(|listed| &listed.0).filter(move |ring| ring.width == width)
}

/// The bits that name this polynomial. A digest that shifts the other way has the reciprocal of a listed one.
pub fn cost(ring: &Ring) -> f64 {
    let listed = |polynomial: u128| LISTED.iter().find(|own| own.0.polynomial == polynomial).map(|own| own.1);
    let named =
        ring.is_xor().then_some(2.0).or(listed(ring.polynomial)).or(listed(ring.reciprocal()).map(|cost| cost + 2.0));
    named.unwrap_or(f64::INFINITY).min(ring.width as f64)
}
