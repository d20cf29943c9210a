# The library and the program.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion
# No fused multiply-add: its rounding could make a seed give another pairing on another processor.
C_FLAGS = -std=c11 -D_DEFAULT_SOURCE -ffp-contract=off -Imodel -Isim $(WARNINGS) $(CPPFLAGS)
C_LIBS := -lm -pthread
SANITIZE := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

VERSION := $(shell sed -n 's/^.define TK_VERSION "\(.*\)"/\1/p' model/tagkey.h)
SONAME := libtagkey.so.0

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

$(eval $(call flavour,plain,CC,-fPIC -fvisibility=hidden $$(CFLAGS)))
$(eval $(call flavour,sanitized,CC,$$(SANITIZE)))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

all: $(BUILD)/tagkey $(BUILD)/libtagkey.a $(BUILD)/$(SONAME)
	@echo "Built $^"

# One object, so that the symbols which its parts share need not be visible.
$(BUILD)/libtagkey.a: $(call objects,plain,$(LIB_SOURCES)) | need-OBJCOPY
	@$(CC) -r -nostdlib $^ -o $(BUILD)/obj/plain/libtagkey.o
	@$(OBJCOPY) --localize-hidden $(BUILD)/obj/plain/libtagkey.o
	@rm -f $@ && $(AR) qcs $@ $(BUILD)/obj/plain/libtagkey.o

$(BUILD)/$(SONAME): $(call objects,plain,$(LIB_SOURCES))
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) $^ -lm -o $@

$(eval $(call program,$(BUILD)/tagkey,plain,model/cli/main.c))
$(eval $(call program,$(BUILD)/tagkey-sanitized,sanitized,model/cli/main.c))
