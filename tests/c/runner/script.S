; Puts the file named by SCRIPT in flash.
    .section .progmem.script, "a"
    .global run_script_start, run_script_end
run_script_start:
    .incbin SCRIPT
run_script_end:
