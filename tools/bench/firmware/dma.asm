; DMA with refresh on: each channel in turn copies a block at full speed.

%include "harness.inc"

        rom     1024

%include "dma.inc"

move:   copy    0, SOURCE, FIRST, 0
        finish  0
        copy    1, FIRST, SECOND, 0
        finish  1
        ret

        harness 0D9EFh
