/* The memory of Arm's MPS2 board with the AN386 image, which qemu emulates. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

ENTRY(reset)

SECTIONS {
  /* The core starts with this stack pointer and address. The other two handle NMIs and faults. */
  .vector_table : {
    LONG(ORIGIN(RAM) + LENGTH(RAM))
    LONG(reset)
    LONG(fault)
    LONG(fault)
  } > FLASH

  .text : { *(.text .text.*) } > FLASH
  .rodata : { *(.rodata .rodata.*) } > FLASH
  .statics : { *(.data .data.* .bss .bss.*) } > RAM

  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.statics) == 0, "`reset` does not initialise mutable statics")
