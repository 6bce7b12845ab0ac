/*
 * Between the malloc9 command and the program that it starts.  The variable
 * holds the number of a pipe, a comma and options.  On the pipe the program
 * writes HELLO as it boots, and its exit status, as a digit, when it is done.
 */
#ifndef HARNESS_SWEEP_PROTOCOL_H
#define HARNESS_SWEEP_PROTOCOL_H

#define SWEEP_VARIABLE "MALLOC9_SWEEP"
#define SWEEP_HELLO    'h'

#endif
