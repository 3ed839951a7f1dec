#!/bin/sh
# Builds lines.elf, whose units have DWARF 2, 3, 4 and 5, for the tests of source lines. lines.txt is
# what readelf makes of it. The code is not meant to run: gcc -m16 needs an 80386.
set -e
here=$(cd "$(dirname "$0")" && pwd)
# The tools record the directory in which they run, and NASM has no option to change that.
mkdir /tmp/firmware
trap 'rm -r /tmp/firmware' EXIT
cp -r "$here"/* /tmp/firmware
cd /tmp/firmware

CC="gcc -m16 -fno-pic -fno-asynchronous-unwind-tables -ffunction-sections"
as --32 --gdwarf-4 start.s -o start.o
$CC -gdwarf-2 -c main.c
$CC -gdwarf-5 -Iinclude -c sum.c
nasm -f elf32 -g -F dwarf reset.asm -o reset.o
ld -m elf_i386 -n -z noexecstack --no-check-sections --gc-sections -T lines.ld \
  start.o main.o sum.o reset.o -o "$here/lines.elf"
chmod -x "$here/lines.elf"
readelf --debug-dump=decodedline "$here/lines.elf" > "$here/lines.txt"
