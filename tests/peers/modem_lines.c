/* Preloaded into a program, this gives its pseudo-terminal modem lines.
 * It logs each change, write and drain on stderr, after the time in microseconds. */
#define _GNU_SOURCE
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static int port = -1;

static void record(const char *what, const char *detail) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    dprintf(2, "%lld %s%s\n", now.tv_sec * 1000000LL + now.tv_nsec / 1000, what, detail);
}

int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request != TIOCMBIS && request != TIOCMBIC) {
        return (int)syscall(SYS_ioctl, fd, request, argument);
    }
    port = fd;
    const char *level = request == TIOCMBIS ? " high" : " low";
    if (*(int *)argument & TIOCM_RTS) record("RTS", level);
    if (*(int *)argument & TIOCM_DTR) record("DTR", level);
    return 0;
}

ssize_t write(int fd, const void *bytes, size_t count) {
    if (fd == port) record("write", "");
    return syscall(SYS_write, fd, bytes, count);
}

int tcdrain(int fd) {
    if (fd == port) record("drain", "");
    return (int)syscall(SYS_ioctl, fd, TCSBRK, 1);
}
