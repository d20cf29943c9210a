# The tables of areas, for table.awk. Designs are named as in design.sh.

DESIGN_nfc := tk_nfc$(NFC_SIZE)
DESIGN_stream := tk_stream-$(GROUP)-$(KEY_BITS)-0
DESIGN_uplink := tk_stream-$(GROUP)-$(KEY_BITS)-1
DESIGN_buffered := tk_tag-$(HASH_BITS)-$(MEMORY_BITS)
ACCUMULATOR := tk_accumulator$(if $(filter 128,$(KEY_BITS)),-151)
TALLY := tk_tally$(if $(filter 128,$(KEY_BITS)),-8)
STREAM_BLOCKS := $(ACCUMULATOR) + $(TALLY) + tk_parity + tk_compare
BUFFERED_BLOCKS := tk_hash-$(HASH_BITS) + tk_berger-$(HASH_BITS) + tk_parity + tk_compare
STORAGE := key_register-$(KEY_BITS) + $(MEMORY_BITS)

SYNDROME := tk_syndrome$(if $(filter 128,$(KEY_BITS)),-154)
TOTAL := tk_total$(if $(filter 128,$(KEY_BITS)),-12)
NFC_BLOCKS := $(SYNDROME) + $(TOTAL) + tk_parity + tk_compare

define END_OF_TABLE


endef

define ROWS_area
| Part | Paper | tk_nfc |
| Hash, which holds the key | 640 | { $(SYNDROME) } |
| Berger counter | 320 | { $(TOTAL) } |
| Parity evaluator | | { tk_parity } |
| Comparator | | { tk_compare } |
| Sum of the four blocks | 1000 | { $(NFC_BLOCKS) } |
| Air interface and control | | { $(DESIGN_nfc) $(subst +,-,+ $(NFC_BLOCKS)) } |
| Whole tk_nfc | | { $(DESIGN_nfc) } |
| Random source | | { tk_source } |
| With its source: tk_nfc_complete | | { $(DESIGN_nfc:tk_nfc%=tk_nfc_complete%) } |
| tk_nfc with a 128-bit key | | { tk_nfc-128 } |
hold TAG_BUDGET { $(DESIGN_nfc) } The whole of tk_nfc
endef

CARD_PAIRING := tk_nfc_complete-128$(CARD_QUIET)
CARD_BLOCKS := $(CARD_PAIRING) + tk_card_type_a + tk_card_simon + tk_card_life

define ROWS_card-area
| Part | tk_card |
| Pairing for a 128-bit key, with its source | { $(CARD_PAIRING) } |
| Type A frames, activation and READ | { tk_card_type_a } |
| SIMON64/128, without its registers | { tk_card_simon } |
| Life cycle and memory port | { tk_card_life } |
| 26 more bits for the cipher's block, and the hooks | { tk_card$(CARD_QUIET) $(subst +,-,+ $(CARD_BLOCKS)) } |
| Whole tk_card, without its 641 bits of memory | { tk_card$(CARD_QUIET) } |
hold CARD_BUDGET { tk_card$(CARD_QUIET) } The whole of tk_card
endef

define ROWS_whisper-area
| Gates, with clock gates / with clock enables | `WHISPER` = 0 | `WHISPER` = 1 |
| `tk_nfc_core`, with `LENDS` = 0 | { tk_nfc_core-64-8-0-0 } | { tk_nfc_core-64-8-0-1 } |
endef

define ROWS_slots-area
| Part | Stream | Uplink | Buffered |
| Hash | { $(ACCUMULATOR) } | { $(ACCUMULATOR) } | { tk_hash-$(HASH_BITS) } |
| Berger encoder | { $(TALLY) } | { $(TALLY) } | { tk_berger-$(HASH_BITS) } |
| With parity and comparator | { $(STREAM_BLOCKS) } | { $(STREAM_BLOCKS) } | { $(BUFFERED_BLOCKS) } |
| Whole tk_stream or tk_tag | { $(DESIGN_stream) } | { $(DESIGN_uplink) } | { $(DESIGN_buffered) } |
| Key register, RAM at 1 GE a bit | none | none | { $(STORAGE) } |
| Modem | { tk_modem } | { tk_modem } | { tk_modem } |
| Random source | none | { tk_source } | { tk_source } |
| All in | { $(DESIGN_stream) + tk_modem } | { $(DESIGN_uplink) + tk_modem + tk_source } | \
    { $(DESIGN_buffered) + $(STORAGE) + tk_modem + tk_source } |
hold TAG_BUDGET { $(DESIGN_stream) } The whole of tk_stream
hold TAG_BUDGET { $(DESIGN_uplink) } The whole of tk_stream with UPLINK
hold BUDGET { $(BUFFERED_BLOCKS) } The four blocks of tk_tag
endef

define ROWS_sizes
| Module alone | GE |
| `tk_stream`, `KEY_BITS` 128 | { tk_stream-4-128-0 } |
| `tk_tag`, `HASH_BITS` 16, `MEMORY_BITS` 1024 | { tk_tag-16-1024 } |
| `tk_tag`, `HASH_BITS` 64, `MEMORY_BITS` 4096 | { tk_tag-64-4096 } |
endef

scan_row = | $1 $(foreach form,nfc stream uplink buffered,| { $2-$(DESIGN_$(form)) }) |
define ROWS_scan
| GE | NFC | Stream | Uplink | Buffered |
$(call scan_row,Clock gates,gates)
$(call scan_row,With their test pins,scan)
endef

sweep_row = | $1 $(foreach bits,256 1024 4096 16384,| { tk_tag-$1-$(bits) }) |
define ROWS_sweep
| Hash width | 256 bits | 1024 bits | 4096 bits | 16384 bits |
$(call sweep_row,8)
$(call sweep_row,16)
$(call sweep_row,32)
$(call sweep_row,64)
endef
