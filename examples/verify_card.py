#!/usr/bin/env python3
"""Verify a tagkey card with nfcpy, as docs/protocol-card.md describes.

    pip install nfcpy==1.0.4 simonspeckciphers==1.0.0
    verify_card.py READER KEY_FILE

READER is an nfcpy device path, such as usb or tty:USB0:pn532. KEY_FILE holds the card's kept
key as 32 hex digits, as `tagkey keys --export UID` prints it.
"""

import hmac
import logging
import re
import secrets
import sys
from pathlib import Path

import nfc
from simon import SimonCipher

PROVE = b"\x10\x00"
KEPT, NEWLY_KEPT = 0x01, 0x03
UID_BYTES, CHALLENGE_BYTES, PROOF_BYTES, BLOCK_BYTES = 4, 7, 7, 8
TRIES = 3
POLLS, POLL_SECONDS, REPLY_SECONDS = 12, 0.25, 1.0


def sign(key: bytes, uid: bytes, data: bytes, purpose: int) -> bytes:
    """Return the protocol's sign(data, purpose) for the card with this key and UID."""
    cipher = SimonCipher(int.from_bytes(key, "little"), key_size=128, block_size=64)
    block = int.from_bytes(data + bytes([purpose]), "little") ^ int.from_bytes(uid, "little")
    encrypted: int = cipher.encrypt(block)
    return encrypted.to_bytes(BLOCK_BYTES, "little")[:PROOF_BYTES]


def verify(reader: nfc.ContactlessFrontend, key: bytes) -> bytes:
    """Return the UID of the card on the reader if it proves the key, and exit if not."""
    for _ in range(TRIES):
        # A faulty frame leaves the card idle, so each try selects it afresh.
        card = reader.sense(nfc.clf.RemoteTarget("106A"), iterations=POLLS, interval=POLL_SECONDS)
        if card is None:
            sys.exit("no card found (a blank card cannot be selected)")
        uid = bytes(card.sdd_res or b"")
        if len(uid) != UID_BYTES:
            sys.exit("this is not a tagkey card")
        challenge = secrets.token_bytes(CHALLENGE_BYTES)
        try:
            proof = reader.exchange(PROVE + challenge, REPLY_SECONDS)  # nfcpy handles the CRC.
        except nfc.clf.CommunicationError:
            continue
        for state in (KEPT, NEWLY_KEPT):
            if hmac.compare_digest(proof, sign(key, uid, challenge, state)):
                return uid
        sys.exit(f"card {uid.hex()} did not prove that it keeps this key")
    sys.exit(f"card {uid.hex()} does not answer")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit("usage: verify_card.py READER KEY_FILE")
    device, key_file = sys.argv[1:]
    try:
        digits = Path(key_file).read_text(encoding="ascii", errors="replace").strip()
    except OSError as error:
        sys.exit(f"cannot read {key_file}: {error.strerror}")
    if not re.fullmatch("[0-9a-fA-F]{32}", digits):
        sys.exit(f"{key_file} must hold a key of 32 hex digits")
    logging.disable()  # nfcpy would log its own account of each failure.
    try:
        with nfc.ContactlessFrontend(device) as reader:
            uid = verify(reader, bytes.fromhex(digits))
    except Exception as error:  # noqa: BLE001 (nfcpy's drivers share no base exception)
        sys.exit(f"cannot use the reader {device!r}: {error}")
    print("verified", uid.hex())


if __name__ == "__main__":
    main()
