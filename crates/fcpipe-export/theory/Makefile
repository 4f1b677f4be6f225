# `make` checks the files of _CoqProject that have changed, then prints what the theorems assume.
# `make recheck` checks them all and trusts no compiled file. Use it on a project that you received.
# With `-j4`, either checks four files at a time.
#
# It needs Coq 8.16 or later, or Rocq. To name the programs:
#     make COQC='rocq compile' COQDEP='rocq dep'

ifeq ($(shell command -v coqc 2>/dev/null),)
COQC ?= rocq compile
COQDEP ?= rocq dep
endif
COQC ?= coqc
COQDEP ?= coqdep

# Rocq asks for spellings that Coq 8.16 lacks, such as `From Stdlib`. Those warnings are turned off.
COQFLAGS ?= -w -deprecated-from-Coq,-notation-for-abbreviation

SOURCES := $(shell grep '\.v$$' _CoqProject)
OBJECTS := $(SOURCES:.v=.vo)
MODULES := $(basename $(SOURCES)) Assumptions

# Coq recurses over long literals, so it gets all the stack that is allowed.
COMPILE = ulimit -s $$(ulimit -H -s); $(COQC) -q -noglob $(COQFLAGS) -R . FCPipe

.PHONY: assumptions recheck clean
.DELETE_ON_ERROR:
.SUFFIXES:

assumptions: $(OBJECTS)
	@$(COMPILE) Assumptions.v

# The sources alone are copied to an empty folder, so that nothing else here can be loaded.
recheck:
	@fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && trap 'exit 1' HUP INT TERM && \
	tar -chf - Makefile _CoqProject Assumptions.v $(SOURCES) | tar -xmf - -C "$$fresh" && \
	$(MAKE) --no-print-directory -C "$$fresh" assumptions

%.vo: %.v
	@echo $(COQC) $<
	@$(COMPILE) $<

.depend: $(SOURCES) _CoqProject
	@$(COQDEP) -R . FCPipe $(SOURCES) > $@

clean:
	@rm -f .depend .lia.cache .nia.cache \
	    $(foreach m,$(MODULES),$m.vo $m.vok $m.vos $(dir $m).$(notdir $m).aux)

# An old .depend is not trusted either, so `recheck` does not read it.
ifeq ($(filter recheck,$(MAKECMDGOALS)),)
include .depend
endif
