/*
 * Between the malloc9 command and the program that it starts.  The variable
 * holds the number of a pipe, a comma and options.  On the pipe the program
 * writes HELLO as it boots, and its exit status, as a digit, when it is done.
 * The pipe stays open until the results are out, even after an interrupt.
 */
#ifndef HARNESS_SWEEP_PROTOCOL_H
#define HARNESS_SWEEP_PROTOCOL_H

#define SWEEP_VARIABLE "MALLOC9_SWEEP"
#define SWEEP_HELLO    'h'

/* What the command started, from text_command(): perhaps a wrapper first. */
#define SWEEP_COMMAND_VARIABLE "MALLOC9_SWEEP_COMMAND"

#endif
