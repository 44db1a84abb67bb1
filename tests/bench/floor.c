/* The work of workloads/external.sh with no shell: the least that starting 400 programs can take. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

int main(void) {
    int count = 0, status;
    for (; count < 400; count++) {
        char *arguments[] = {"/bin/true", "0", NULL};
        pid_t child = vfork();
        if (child == 0) {
            execve(arguments[0], arguments, environ);
            _exit(127);
        }
        if (child < 0 || wait(&status) != child || status != 0)
            return 1;
    }
    printf("%d\n", count);
}
