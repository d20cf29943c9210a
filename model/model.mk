# The library and the program.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion
# No fused multiply-add: its rounding could make a seed give another pairing on another processor.
C_FLAGS = -std=c11 -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 -ffp-contract=off -Imodel -Isim \
    $(WARNINGS) $(patsubst -I%,-idirafter%,$(filter -D% -I%,$(OPTIONAL))) $(CPPFLAGS)
C_LIBS = $(filter-out -D% -I%,$(OPTIONAL)) -lm -pthread
SANITIZE := -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# The program's optional libraries: auto, yes or no. They are looked for once, when first needed.
WITH_SNDFILE ?= auto
WITH_LIBNFC ?= auto
$(foreach name,SNDFILE LIBNFC,$(if $(and $(call is_word,$(WITH_$(name))),$(filter auto yes no,$(WITH_$(name)))),, \
    $(error WITH_$(name) must be auto, yes or no)))
optional = $(shell PKG_CONFIG='$(PKG_CONFIG)' scripts/optional.sh $(WITH_$1) TK_HAVE_$1 $2 $3 \
    $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS))
OPTIONAL = $(eval OPTIONAL := $(call optional,SNDFILE,sndfile,sndfile.h) \
    $(call optional,LIBNFC,libnfc,nfc/nfc.h))$(OPTIONAL)
$(BUILD)/tagkey: | $(foreach name,SNDFILE LIBNFC,$(if $(filter yes,$(WITH_$(name))),want-$(name)))

VERSION := $(shell sed -n 's/^.define TK_VERSION "\(.*\)"/\1/p' model/tagkey.h)

# The compiler tells what it builds for, which need not be this machine.
TARGET_MACROS := $(shell $(CC) $(CFLAGS) -dM -E - </dev/null 2>/dev/null | cut -d' ' -f2)
# The x87's wider registers would round differently too.
SAME_ROUNDING := $(if $(filter __i386__,$(TARGET_MACROS)),-msse2 -mfpmath=sse)
ifeq ($(filter __APPLE__,$(TARGET_MACROS)),)
SONAME := libtagkey.so.0
SHARED := -shared -Wl,-soname,$(SONAME)
# With its group gone, a helper that the compiler shares between objects can be local as well.
LOCALIZE = $(OBJCOPY) --localize-hidden --remove-section=.group
$(BUILD)/libtagkey.a: | need-OBJCOPY
else
SONAME := libtagkey.0.dylib
SHARED := -dynamiclib -Wl,-install_name,@rpath/$(SONAME)
# Apple's partial link does it unasked.
LOCALIZE := :
endif

# For a target with no operating system, `make` and `make install` leave out all but the archive.
HOSTED := $(filter __unix__ __APPLE__,$(or $(TARGET_MACROS),__unix__))
LIBRARIES := $(BUILD)/libtagkey.a $(if $(HOSTED),$(BUILD)/$(SONAME))
PROGRAM := $(if $(HOSTED),$(BUILD)/tagkey)

LIB_SOURCES := $(sort $(wildcard model/lib/*.c))
# Everything that a bench can link: all but the program's main.
MODEL_SOURCES := $(filter-out model/cli/main.c,$(sort $(wildcard model/*/*.c)))

# $(call objects,FLAVOUR,SOURCES) names the objects of C sources.
objects = $(patsubst %.c,$(BUILD)/obj/$1/%.o,$2)

# $(eval $(call flavour,NAME,COMPILER VARIABLE,FLAGS)) adds a way to compile any C file of the tree,
# and $(BUILD)/obj/NAME/model.a. The flags file makes a change of flags rebuild.
define flavour
LINK_$1 = $$($2) $3
$(BUILD)/obj/$1/flags: always | need-$2
	@mkdir -p $$(@D)
	@echo '$$($2) $$(C_FLAGS) $3' | cmp -s - $$@ || echo '$$($2) $$(C_FLAGS) $3' >$$@
$(BUILD)/obj/$1/%.o: %.c $(BUILD)/obj/$1/flags
	@mkdir -p $$(@D)
	@$$($2) $$(C_FLAGS) $3 -MMD -MP -c $$< -o $$@
$(BUILD)/obj/$1/model.a: $(call objects,$1,$(MODEL_SOURCES))
	@rm -f $$@ && $$(AR) qcs $$@ $$^
endef

# $(eval $(call program,PATH,FLAVOUR,SOURCES)) links C sources with that flavour's model.a.
define program
$1: $(call objects,$2,$3) $(BUILD)/obj/$2/model.a
	@mkdir -p $$(@D)
	@$$(LINK_$2) $$(LDFLAGS) $$^ $$(C_LIBS) -o $$@
endef

PLAIN = $(if $(HOSTED),-fPIC,-ffunction-sections -fdata-sections) -fvisibility=hidden $(SAME_ROUNDING) $(CFLAGS)
$(eval $(call flavour,plain,CC,$$(PLAIN)))
$(eval $(call flavour,no-lto,CC,$$(PLAIN) -fno-lto))
$(eval $(call flavour,sanitized,CC,$$(SANITIZE)))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

LEFT_OUT = $(strip $(patsubst -DTK_HAVE_%,%,$(filter-out $(OPTIONAL),-DTK_HAVE_LIBNFC -DTK_HAVE_SNDFILE)))
all: $(PROGRAM) $(LIBRARIES)
	@echo "Built $^$(if $(and $(HOSTED),$(LEFT_OUT)),. Left out (see docs/building.md): $(LEFT_OUT))"

# One object, so that the symbols which its parts share need not be visible. It holds machine code
# alone: a link-time optimiser would go by a symbol table of its own.
ARCHIVED := $(if $(findstring -flto,$(CC) $(CPPFLAGS) $(CFLAGS)),no-lto,plain)
$(BUILD)/libtagkey.a: $(call objects,$(ARCHIVED),$(LIB_SOURCES))
	@$(CC) $(filter-out -f%,$(CFLAGS)) -r -nostdlib $(if $(HOSTED),,-Xlinker --unique) $^ -o $(BUILD)/obj/libtagkey.o
	@$(LOCALIZE) $(BUILD)/obj/libtagkey.o
	@rm -f $@ && $(AR) qcs $@ $(BUILD)/obj/libtagkey.o

$(BUILD)/$(SONAME): $(call objects,plain,$(LIB_SOURCES))
	@$(LINK_plain) $(LDFLAGS) $(SHARED) $^ -lm -o $@

$(eval $(call program,$(BUILD)/tagkey,plain,model/cli/main.c))
$(eval $(call program,$(BUILD)/tagkey-sanitized,sanitized,model/cli/main.c))
