//! Archives, and the replacing of files.

use std::fs;
use std::io::{self, Write};

use craig_formats::{Input, ReadError, ReadErrorKind, ReadOptions, open_text, write_atomically};
use craig_logic::Workspace;

use crate::dimacs::read_parts;
use crate::{input, read_into};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn archives_of_several_members_unpack_and_every_cut_is_noticed() {
    for pack in [gzip, bzip2, xz] {
        let archive = [pack(b"p cnf 2 2\n1 -"), pack(b""), pack(b"2 0\n2 0\n")].concat();
        assert_eq!(read_parts(&archive, false).0, [[vec![1, -2], vec![2]]]);
        let first = pack(b"p cnf 2 2\n1 -").len();
        for end in 10..archive.len() {
            let error = read_into(&mut Workspace::default(), &archive[..end]).unwrap_err();
            assert_eq!(error.kind(), ReadErrorKind::Truncated, "{end}: {error}");
            if end >= first {
                assert!(!read_parts(&archive[..end], true).1.warnings.is_empty());
            }
        }
        let mut damaged = archive.clone();
        damaged[first - 6] ^= 0x55;
        let error = read_into(&mut Workspace::default(), damaged).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Malformed, "{error}");
    }
}

#[test]
fn an_archive_that_expands_without_end_is_refused() {
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(1000);
    let mut reader = open_text(input(&bomb), &ReadOptions::default()).unwrap();
    let error = ReadError::from_io("f", io::copy(&mut reader, &mut io::sink()).unwrap_err());
    assert!(error.to_string().starts_with("f: the gzip archive expands to over 200 times"));
}

#[test]
fn a_missing_file_and_an_interrupt_have_their_kinds() {
    let directory = tempfile::tempdir().unwrap();
    let (path, options) = (directory.path().join("absent"), ReadOptions::default());
    let failure =
        |input| craig_formats::read(input, &mut Workspace::default(), &options).unwrap_err();
    let error = failure(Input::Path(&path));
    assert_eq!((error.kind(), error.file()), (ReadErrorKind::Io, path.to_str().unwrap()));
    options.interrupt.raise();
    assert_eq!(failure(input(b"1 0\n")).kind(), ReadErrorKind::Interrupted);
}

#[test]
fn a_failed_write_leaves_the_directory_as_it_was() {
    let directory = tempfile::tempdir().unwrap();
    let old = directory.path().join("old");
    write_atomically(&old, |out| out.write_all(b"before")).unwrap();
    for path in [&old, &directory.path().join("new")] {
        let fail = |out: &mut dyn Write| {
            out.write_all(&vec![0; 200_000])?;
            Err(io::ErrorKind::StorageFull.into())
        };
        assert_eq!(write_atomically(path, fail).unwrap_err().kind(), io::ErrorKind::StorageFull);
    }
    assert_eq!(fs::read(old).unwrap(), b"before");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_permissions_and_open_descriptors_survive() {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let directory = tempfile::tempdir().unwrap();
    let [target, link] = ["target", "link"].map(|name| directory.path().join(name));
    symlink("target", &link).unwrap();
    write_atomically(&link, |out| out.write_all(b"one")).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&link, |out| out.write_all(b"two")).unwrap();
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());

    let held = fs::OpenOptions::new().append(true).open(&target).unwrap();
    write_atomically(format!("/dev/fd/{}", held.as_raw_fd()), |out| out.write_all(b"+")).unwrap();
    assert_eq!(fs::read(&target).unwrap(), b"two+");

    let (mut reader, writer) = io::pipe().unwrap();
    write_atomically(format!("/dev/fd/{}", writer.as_raw_fd()), |out| out.write_all(b"x")).unwrap();
    drop(writer);
    assert_eq!(io::read_to_string(&mut reader).unwrap(), "x");
}
