DIALECT = openbsd
CFLAGS += -g $(shell pkg-config --cflags malloc9-$(DIALECT))
LDLIBS += $(shell pkg-config --libs malloc9-$(DIALECT))

test: test.o driver.o
