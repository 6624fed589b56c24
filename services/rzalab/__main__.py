from rzalab.cli import main

main()
