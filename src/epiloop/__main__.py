from epiloop.cli.app import main

main()
