# `make` checks every file of _CoqProject, then prints what the theorems assume.
# It needs Coq 8.16. `make -j4` checks four files at a time.

SOURCES := $(shell grep '\.v$$' _CoqProject)
OBJECTS := $(SOURCES:.v=.vo)

# Coq recurses over long literals, so it gets all the stack that is allowed.
COQC = ulimit -s $$(ulimit -H -s); coqc -q -noglob -R . FCPipe

.PHONY: assumptions clean
.DELETE_ON_ERROR:

assumptions: $(OBJECTS)
	@$(COQC) Assumptions.v

%.vo: %.v
	@echo coqc $<
	@$(COQC) $<

.depend: $(SOURCES) _CoqProject
	@coqdep -R . FCPipe $(SOURCES) > $@

clean:
	rm -f .depend *.vo* .*.aux .*.cache */*.vo* */.*.aux

include .depend
