"""One protection terminal (терминал РЗА). It knows its configuration and its inputs, and nothing else."""
